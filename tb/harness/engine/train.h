/* The engine's short path for a controller's bits. */
#ifndef TB_ENGINE_TRAIN_H
#define TB_ENGINE_TRAIN_H

#include "engine/engine.h"

/* Call it as SCL rises. Clocks the first of these `count` bits, the highest first, just as
 * engine_run_until() and engine_drive() would, and returns how many. That may be none. It ends as
 * SCL rises, and shifts what the bus showed into *seen. */
unsigned engine_clock_train(struct engine *engine, const struct bus_timing *timing, unsigned levels,
                            unsigned count, unsigned *seen);

#endif
