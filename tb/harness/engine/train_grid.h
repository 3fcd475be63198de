/* Where the edges of a train of bits fall among the clock's. */
#ifndef TB_ENGINE_TRAIN_GRID_H
#define TB_ENGINE_TRAIN_GRID_H

#include "i2c/timing.h"

enum { MOST_TRAIN_BITS = 9 };

/* Each bit is SCL's high phase and then its low one. All counts from the start, as SCL rises. */
struct train_grid {
    uint64_t lateness;        /* of the start after its edge, in ns times Hz */
    uint32_t high, low, hold; /* in ns */

    /* The clocks by each bit's fall of SCL, by its move of SDA, and by its end. */
    uint32_t falls[MOST_TRAIN_BITS], moves[MOST_TRAIN_BITS], ends[MOST_TRAIN_BITS];
    uint32_t fewest_high, fewest_low, fewest_setup; /* clocks in any such phase */
};

/* Makes it the grid of a train that starts at `time`. It must be zeroed or have had the same `hz`.
 * The bytes of a message mostly have the same grid, and then this costs next to nothing. */
void train_grid_place(struct train_grid *grid, uint64_t time, uint64_t hz,
                      const struct bus_timing *timing);

#endif
