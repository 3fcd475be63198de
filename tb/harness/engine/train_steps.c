#include "engine/train_steps.h"

static inline struct rtl_step make_step(uint32_t clock, ledtwin_inputs released,
                                        ledtwin_outputs outputs) {
    const ledtwin_inputs pulled = (outputs >> LEDTWIN_OUT_SDA_PULL & 1) * LINE_SDA;
    return (struct rtl_step){.outputs = outputs, .inputs = released & ~pulled, .clock = clock};
}

/* A move that is not made is written too, and then overwritten. That is cheaper than a branch which
 * depends on the data. */
__attribute__((noinline)) void train_list_steps(struct train *train, const struct engine *engine) {
    const struct chip *chip = engine->chips;
    const ledtwin_inputs others = chip->inputs & ~chip->lines_mask;
    const ledtwin_outputs leds = chip->outputs & ~chip->sda_mask;
    ledtwin_inputs released = others | (engine->drive & LINE_SDA); /* with SCL low */
    ledtwin_outputs outputs = chip->outputs;
    struct rtl_step *step = train->steps;
    const uint32_t *end = train->ends;
    *step++ = make_step(0, released | LINE_SCL, outputs);
    for (uint32_t place = train->bits.count, fall = train->high; place-- > 0;
         fall += train->high + train->low) {
        const ledtwin_inputs level = others | (train->bits.levels >> place & 1) * LINE_SDA;
        const ledtwin_outputs answer = leds | (train->bits.pulls >> place & 1)
                                                  << LEDTWIN_OUT_SDA_PULL;
        const uint32_t fell = train_clocks_by(train, fall),
                       moved = train_clocks_by(train, fall + train->hold),
                       answered = fell + train->bits.delay;
        *step++ = make_step(fell, released, outputs);
        if (moved < answered) {
            *step = make_step(moved, level, outputs);
            step += level != released;
            *step = make_step(answered, level, answer);
            step += answer != outputs;
        } else {
            *step = make_step(answered, released, answer);
            step += answer != outputs;
            *step = make_step(moved, level, answer);
            step += level != released;
        }
        released = level;
        outputs = answer;
        *step++ = make_step(*end++, released | LINE_SCL, outputs);
    }
    train->last = (unsigned)(step - train->steps) - 1;
}

uint64_t train_step_time(const struct train *train, unsigned step, unsigned bit) {
    if (train_step_is_chips(train, step))
        return train->start_time +
               (train->steps[step].clock * NS_PER_S - train->lateness + train->hz - 1) / train->hz;
    const uint32_t after_fall = train_step_rises(train, step)       ? train->low
                                : train_step_rises(train, step - 1) ? 0
                                                                    : train->hold;
    return train->start_time + bit * (train->high + train->low) + train->high + after_fall;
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
