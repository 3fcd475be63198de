#include "engine/train_grid.h"

#include "util/quantity.h"

static uint32_t clocks_by(uint64_t lateness, uint32_t ns, uint64_t hz) {
    return (uint32_t)((lateness + ns * hz) / NS_PER_S);
}

void train_grid_place(struct train_grid *grid, uint64_t time, uint64_t hz,
                      const struct bus_timing *timing) {
    const uint64_t lateness = time % NS_PER_S * hz % NS_PER_S;
    const uint32_t high = (uint32_t)timing->high, low = (uint32_t)timing->low,
                   hold = (uint32_t)timing->hold;
    if (grid->lateness == lateness && grid->high == high && grid->low == low && grid->hold == hold)
        return;
    grid->lateness = lateness;
    grid->high = high;
    grid->low = low;
    grid->hold = hold;
    for (uint32_t bit = 0, fall = high; bit < MOST_TRAIN_BITS; bit++, fall += high + low) {
        grid->falls[bit] = clocks_by(lateness, fall, hz);
        grid->moves[bit] = clocks_by(lateness, fall + hold, hz);
        grid->ends[bit] = clocks_by(lateness, fall + low, hz);
    }
    grid->fewest_high = clocks_by(0, high, hz);
    grid->fewest_low = clocks_by(0, low, hz);
    grid->fewest_setup = clocks_by(0, low - hold, hz);
}
