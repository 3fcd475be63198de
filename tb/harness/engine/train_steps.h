/* Within the engine: a train of bits, and the changes on the bus that it is made of. */
#ifndef TB_ENGINE_TRAIN_STEPS_H
#define TB_ENGINE_TRAIN_STEPS_H

#include "engine/train.h"

enum { MOST_STEPS = 1 + 4 * MOST_TRAIN_BITS };

struct train {
    uint64_t start_time, start_clock, hz;
    const struct train_grid *grid;
    ledtwin_i2c_bits bits; /* those that the model took */

    /* Step 0 is the start. Each bit then has SCL's fall, the controller's move of SDA if it makes
     * one and the chip's likewise, in either order, and SCL's rise. */
    unsigned last;
    struct rtl_step steps[MOST_STEPS];
};

static inline bool train_step_rises(const struct train *train, unsigned step) {
    return train->steps[step].inputs & LINE_SCL;
}

static inline bool train_step_is_chips(const struct train *train, unsigned step) {
    return train->steps[step].outputs != train->steps[step - 1].outputs;
}

/* When a step happens, given its bit. The first bit is number 0. */
uint64_t train_step_time(const struct train *train, unsigned step, unsigned bit);

/* Lists the steps, for an engine that is at the train's start. */
void train_list_steps(struct train *train, const struct engine *engine);

/* Finds when SDA last moves, or 0. Returns false if that follows another move so closely that the
 * two are a spike. */
bool train_last_move(const struct train *train, uint64_t *time);

#endif
