/* Most traffic is one chip being clocked at an even pace, with only SDA's pull changing. A turn of
 * the engine at each edge of that would add a third to the cost of the RTL. So the model takes the
 * bits first, and says when it pulls. The RTL then takes every clock of them, and must agree on
 * each. Last, the rules hear of the bits all together, if nobody needs to hear of each edge.
 *
 * A mismatch is not reported here. The model is wound back, and the same bits go edge by edge. */
#include "engine/train.h"

#include "engine/train_steps.h"
#include "engine/wiring.h"
#include <string.h>

enum { LONGEST_PERIOD_NS = 200000 }; /* keeps a train short, so that Ctrl-C is prompt */

static bool may_run_train(const struct engine *engine, const struct bus_timing *timing) {
    const struct chip *chip = engine->chips;
    return chip->spec.part->model.take_bits && !chip->rtl_lead &&
           (engine->sides == MODEL_ONLY
                ? engine->chip_count == 1 && !engine->detail_to
                : is_plain_lockstep(engine) && chip->rtl->abi >= 4 && chip->rtl->play) &&
           engine->wiring == WIRED_AND && !(engine->noise | engine->held | engine->misheard) &&
           !engine->halt && engine->work_before_progress >= 0 && !timing->spike &&
           timing->hold >= 0 && (uint64_t)timing->hold < timing->low &&
           timing->high + timing->low <= LONGEST_PERIOD_NS;
}

static void start_train(struct train *train, struct engine *engine,
                        const struct bus_timing *timing) {
    train_grid_place(&engine->grid, engine->now, engine->clk_hz, timing);
    train->start_time = engine->now;
    train->start_clock = engine->clock;
    train->hz = engine->clk_hz;
    train->grid = &engine->grid;
}

/* Makes the train of as many bits as the model will take. */
static void run_model(struct train *train, struct chip *chip, unsigned levels, unsigned count) {
    ledtwin_i2c_bits *bits = &train->bits;
    *bits = (ledtwin_i2c_bits){.ends = train->grid->ends,
                               .count = count,
                               .levels = levels,
                               .high = train->grid->fewest_high,
                               .low = train->grid->fewest_low,
                               .setup = train->grid->fewest_setup};
    bits->count = chip->spec.part->model.take_bits(&chip->model, chip->inputs, bits);
    bits->levels = (levels & ((1U << count) - 1)) >> (count - bits->count);
}

/* Brings the engine to a step. As SCL falls, the controller keeps SDA as the last bit left it. */
static void tell_step(const struct train *train, struct engine *engine, unsigned step,
                      unsigned bit) {
    struct chip *chip = engine->chips;
    engine->clock = train->start_clock + train->steps[step].clock;
    engine->at_edge = train_step_is_chips(train, step);
    if (engine->at_edge) {
        chip->outputs = train->steps[step].outputs;
    } else {
        const unsigned level = (train->bits.levels >> (train->bits.count - 1 - bit) & 1) * LINE_SDA;
        engine->now = train_step_time(train, step, bit);
        engine->drive = train_step_rises(train, step - 1)
                            ? engine->drive & LINE_SDA
                            : level | (train->steps[step].inputs & LINE_SCL);
    }
    if (engine->sides == BOTH_SIDES)
        chip->rtl_outputs = chip->outputs;
    propagate_bus(engine);
}

static void tell_each_step(const struct train *train, struct engine *engine) {
    for (unsigned step = 1, bit = 0; step <= train->last; bit += train_step_rises(train, step++))
        tell_step(train, engine, step, bit);
}

/* Only the last clocks can be in the report of a later mismatch. */
static void remember_end(const struct train *train, struct chip *chip) {
    const struct rtl_step *last = &train->steps[train->last], *step = last;
    while (step > &train->steps[1] && last->clock - step->clock < CLOCKS_REMEMBERED)
        step--;
    for (; step < last; step++)
        remember_chip(chip, (struct snapshot){train->start_clock + step->clock, step->inputs,
                                              step->outputs, step->outputs});
}

/* Returns false if someone needs to hear of each step. */
static bool tell_together(const struct train *train, struct engine *engine) {
    const ledtwin_i2c_bits *bits = &train->bits;
    const struct train_grid *grid = train->grid;
    if (engine->first_bus_observer < engine->observer_count || engine->bus_listener ||
        bits->count < 2)
        return false;
    const uint32_t slowest_answer = bits->delay * ((uint32_t)NS_PER_S / engine->clk_hz + 1),
                   latest_move = grid->hold > slowest_answer ? grid->hold : slowest_answer;
    struct bit_train told = {.rose = train->start_time,
                             .high = grid->high,
                             .low = grid->low,
                             .setup = grid->low - latest_move,
                             .count = bits->count - 1,
                             .levels = (bits->levels & ~bits->pulls) >> 1,
                             .pulled = bits->pulls >> 1,
                             .sda = bits->levels & ~bits->pulls & 1};
    if (!train_last_move(train, &told.sda_moved) || !monitor_feed_train(&engine->monitor, &told))
        return false;
    engine->lines = told.sda ? LINE_SDA : 0;
    if (engine->sides == BOTH_SIDES)
        remember_end(train, engine->chips);
    engine->chips->outputs = train->steps[train->last].outputs;
    tell_step(train, engine, train->last, bits->count - 1);
    return true;
}

/* Returns false if the RTL differs. It is then left ahead of the engine, at that edge. */
static bool run_rtl(const struct train *train, struct chip *chip) {
    chip->rtl_lead = chip->rtl->play(chip->design, train->steps, train->last, &chip->rtl_ahead);
    return chip->rtl_lead == 0;
}

unsigned engine_clock_train(struct engine *engine, const struct bus_timing *timing, unsigned levels,
                            unsigned count, unsigned *seen) {
    struct chip *chip = engine->chips;
    const bool compared = engine->sides == BOTH_SIDES;
    struct train train;
    if (!may_run_train(engine, timing))
        return 0;
    if (compared)
        memcpy(&chip->saved, &chip->model, chip->spec.part->model.size);
    start_train(&train, engine, timing);
    run_model(&train, chip, levels, count);
    const unsigned taken = train.bits.count;
    if (taken == 0)
        return 0;
    train_list_steps(&train, engine);
    if (compared && !run_rtl(&train, chip)) {
        memcpy(&chip->model, &chip->saved, chip->spec.part->model.size);
        return 0;
    }
    if (!tell_together(&train, engine))
        tell_each_step(&train, engine);
    engine->work_before_progress -= 8 * taken + (compared ? train.grid->ends[taken - 1] : 0);
    *seen = *seen << taken | (train.bits.levels & ~train.bits.pulls);
    return taken;
}
