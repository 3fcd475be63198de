#include "engine/train_steps.h"

/* The ways in which SDA can stand: whether the controller lets go, and whether the chip pulls. */
enum { RELEASES = 1, PULLS = 2, SDA_CASES = 4 };

/* A move that is not made is written too, and then overwritten. That is cheaper than a branch which
 * depends on the data. */
__attribute__((noinline)) void train_list_steps(struct train *train, const struct engine *engine) {
    const struct chip *chip = engine->chips;
    const struct train_grid *grid = train->grid;
    const ledtwin_inputs others = chip->inputs & ~chip->lines_mask;
    const ledtwin_outputs leds = chip->outputs & ~chip->sda_mask;
    const ledtwin_inputs inputs[SDA_CASES] = {others, others | LINE_SDA, others, others};
    const ledtwin_outputs pulling = leds | chip->sda_mask,
                          outputs[SDA_CASES] = {leds, leds, pulling, pulling};
    const uint32_t delay = train->bits.delay, levels = train->bits.levels,
                   pulls = train->bits.pulls * PULLS;
    size_t sda = (engine->drive & LINE_SDA ? RELEASES : 0U) | (chip->outputs != leds ? PULLS : 0U);
    struct rtl_step *step = train->steps;
    *step++ = (struct rtl_step){outputs[sda], inputs[sda] | LINE_SCL, 0};
    for (size_t bit = 0, place = train->bits.count; place-- > 0; bit++) {
        const size_t next = (levels >> place & RELEASES) | (pulls >> place & PULLS);
        const uint32_t moved = grid->moves[bit], answered = grid->falls[bit] + delay;
        const bool moves_first = moved < answered;
        const size_t between = sda ^ ((sda ^ next) & (moves_first ? RELEASES : PULLS));
        *step++ = (struct rtl_step){outputs[sda], inputs[sda], grid->falls[bit]};
        *step =
            (struct rtl_step){outputs[between], inputs[between], moves_first ? moved : answered};
        step += between != sda;
        *step = (struct rtl_step){outputs[next], inputs[next], moves_first ? answered : moved};
        step += next != between;
        *step++ = (struct rtl_step){outputs[next], inputs[next] | LINE_SCL, grid->ends[bit]};
        sda = next;
    }
    train->last = (unsigned)(step - train->steps) - 1;
}

uint64_t train_step_time(const struct train *train, unsigned step, unsigned bit) {
    const struct train_grid *grid = train->grid;
    if (train_step_is_chips(train, step))
        return train->start_time +
               (train->steps[step].clock * NS_PER_S - grid->lateness + train->hz - 1) / train->hz;
    const uint32_t after_fall = train_step_rises(train, step)       ? grid->low
                                : train_step_rises(train, step - 1) ? 0
                                                                    : grid->hold;
    return train->start_time + bit * (grid->high + grid->low) + grid->high + after_fall;
}

static bool moves_sda(const struct train *train, unsigned step) {
    return (train->steps[step].inputs ^ train->steps[step - 1].inputs) & LINE_SDA;
}

bool train_last_move(const struct train *train, uint64_t *time) {
    unsigned step = train->last, bit = train->bits.count;
    for (; step > 0 && !moves_sda(train, step); step--)
        bit -= train_step_rises(train, step);
    *time = step ? train_step_time(train, step, bit) : 0;
    return !step || !moves_sda(train, step - 1) ||
           *time - train_step_time(train, step - 1, bit) > CHIP_SPIKE_NS;
}
