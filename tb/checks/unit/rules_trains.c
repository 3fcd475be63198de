/* Bits that are clocked as a train leave the engine, the monitor and every rule just as the same
 * bits do edge by edge. Two benches get the same random traffic, and only one of them makes trains.
 */
#include "rules_fixture.h"

#include "engine/controller.h"
#include "model_property.h"
#include "rules/watch.h"
#include <ledtwin/cat9532_model.h>

struct bench {
    struct engine *engine;
    struct controller controller;
    struct warnings warnings;
    struct checker checker;
    uint64_t heard; /* a hash of all that an observer was shown */
};

static struct bench trains, edges;
static bool (*checkers_train)(void *context, const struct bit_train *train);
static unsigned trains_taken, trains_refused;

static bool count_train(void *context, const struct bit_train *train) {
    bool taken = checkers_train(context, train);
    ++*(taken ? &trains_taken : &trains_refused);
    return taken;
}

static void hear(void *context, const struct engine *engine) {
    const uint64_t state[] = {engine_time(engine),   engine->clock,    engine->drive,
                              engine->lines,         engine->bus_byte, engine->chips->inputs,
                              engine->chips->outputs};
    uint64_t *heard = context;
    for (size_t i = 0; i < COUNT(state); i++) {
        *heard ^= state[i];
        *heard = property_random(heard);
    }
}

static void open_bench(struct bench *bench, const struct rtl *clock, bool observed, bool standard) {
    static const char *const denied[] = {"spike", "standard-mode"};
    *bench = (struct bench){.engine = engine_create(&board, &clock, MODEL_ONLY, LINES_IDLE)};
    bench->controller.engine = bench->engine;
    bench->warnings.policy = (struct rule_policy){.denied = denied, .denied_count = 1U + standard};
    bench->checker.warnings = &bench->warnings;
    checker_start_on_engine(&bench->checker, &board, bench->engine);
    if (observed)
        engine_observe(bench->engine, (struct observer){hear, &bench->heard});
}

static void close_bench(struct bench *bench) {
    checker_free(&bench->checker);
    warnings_free(&bench->warnings);
    engine_destroy(bench->engine);
}

#define assert_same(member) assert_int_equal(trains.member, edges.member)

static void compare_engines(void) {
    assert_same(heard);
    assert_same(engine->now);
    assert_same(engine->clock);
    assert_same(engine->drive);
    assert_same(engine->lines);
    assert_same(engine->bus_byte);
    assert_same(engine->transfer_words);
    assert_same(engine->chips->inputs);
    assert_same(engine->chips->outputs);
    assert_same(engine->monitor.raw);
    assert_same(engine->monitor.clean);
    assert_same(engine->monitor.current.bit);
    assert_same(engine->monitor.current.byte);
    assert_same(engine->monitor.current.time);
    assert_same(engine->monitor.current.level);
    assert_same(engine->monitor.current.reading);
}

static void compare_rules(void) {
    assert_same(checker.sda_moved);
    assert_same(checker.whole_bytes);
    for (size_t i = 0; i < COUNT(edges.checker.scl_moved); i++)
        assert_same(checker.scl_moved[i]);
    for (size_t i = 0; i < edges.checker.watch_count; i++)
        if (edges.checker.watches[i].hooks.train)
            assert_memory_equal(trains.checker.watches[i].state, edges.checker.watches[i].state,
                                edges.checker.watches[i].hooks.state_size);
    assert_same(warnings.count);
    for (size_t i = 0; i < edges.warnings.count; i++) {
        assert_string_equal(trains.warnings.list[i].text, edges.warnings.list[i].text);
        assert_same(warnings.list[i].count);
        assert_same(warnings.list[i].latest_time);
    }
}

#define BOTH(call)                                                                                 \
    for (struct bench *bench = &trains; bench; bench = bench == &trains ? &edges : NULL)           \
    call

static void send_byte(unsigned value, bool ack) {
    struct bus_byte byte = controller_byte(&trains.controller, (uint8_t)value, ack);
    unsigned seen = 0;
    for (unsigned mask = 0x100; mask; mask >>= 1)
        seen = seen << 1 | controller_bit(&edges.controller, (value << 1 | !ack) & mask);
    assert_int_equal((unsigned)byte.value << 1 | !byte.ack, seen);
    compare_engines();
    compare_rules();
}

/* Mostly legal, and often on a limit or just under it. */
static struct bus_timing random_timing(uint64_t *seed) {
    static const uint64_t highs[] = {590, 600, 1200, 1200, 1200, 1900, 3990, 4000, 5300},
                          lows[] = {1290, 1300, 1300, 1300, 1900, 4690, 4700, 6000};
    struct bus_timing timing = bus_timing_at(400e3);
    if (property_below(seed, 3) == 0)
        return timing;
    timing.high = highs[property_below(seed, COUNT(highs))];
    timing.low = lows[property_below(seed, COUNT(lows))];
    timing.hold = property_below(seed, 4) ? property_below(seed, 900)
                                          : (int64_t)timing.low - 10 - property_below(seed, 400);
    timing.hold -= property_below(seed, 20) ? 0 : 200;
    timing.spike = property_below(seed, 20) ? 0 : 40;
    return timing;
}

static void disturb(uint64_t *seed) {
    const unsigned choice = property_below(seed, 30), number = property_below(seed, 1500);
    const ledtwin_inputs pin = LEDTWIN_IN(LEDTWIN_CAT9532_IN_PIN + number % 16);
    if (choice == 0) {
        BOTH(controller_bit(&bench->controller, number & 1));
    } else if (choice == 1) {
        BOTH(engine_wait(bench->engine, number));
    } else if (choice == 2) {
        BOTH(controller_pause(&bench->controller));
    } else if (choice < 8) {
        BOTH(engine_set_pins(bench->engine, 0, pin, ~bench->engine->chips->spec.pins));
    } else if (choice == 8) {
        const struct bus_timing timing = random_timing(seed);
        BOTH(bench->controller.timing = timing);
    }
}

static void send_transfer(uint64_t *seed) {
    const struct bus_timing timing = random_timing(seed);
    const bool reading = property_below(seed, 2);
    const unsigned idle = property_below(seed, 1000);
    BOTH(bench->controller.timing = timing);
    BOTH(engine_wait(bench->engine, idle));
    if (property_below(seed, 30))
        BOTH(controller_start(&bench->controller));
    send_byte((property_below(seed, 8) ? 0xc0U : 0xc2U) | reading, false);
    for (unsigned left = property_below(seed, 6); left > 0; left--) {
        disturb(seed);
        if (reading)
            send_byte(property_below(seed, 10) ? 0xff : ~(1U << property_below(seed, 8)), left > 1);
        else
            send_byte(property_below(seed, property_below(seed, 2) ? 2 : 256), false);
    }
    if (property_below(seed, 4))
        BOTH(controller_stop(&bench->controller));
}

static void trains_and_edges_agree(void **state) {
    static const uint32_t clocks[] = {12000000, 8000000, 14745600, 48000000};
    static const char *const chips[] = {"cat9532", "cat9532", "cat9532 corner=sda-slow",
                                        "cat9532 corner=sda-fast"};
    (void)state;
    for (uint64_t run = 0, seed = 0; run < 320; run++) {
        const struct rtl clock = {.clk_hz = clocks[run % 4]};
        start(chips[run / 4 % 4], NULL);
        BOTH(open_bench(bench, &clock, run % 5 == 0, run % 7 == 0));
        checkers_train = trains.checker.tap.train;
        trains.checker.tap.train = count_train;
        for (unsigned transfer = 0; transfer < 30; transfer++)
            send_transfer(&seed);
        BOTH(checker_conclude(&bench->checker, bench->engine->now + NS_PER_S));
        compare_rules();
        BOTH(close_bench(bench));
    }
    assert_true(trains_taken > 3000 && trains_refused > 1000);
}

/* Without this, every test above could pass with the short cut out of use. */
static void steady_traffic_is_told_in_trains(void **state) {
    const struct rtl clock = {.clk_hz = 12000000};
    uint8_t data[4];
    const struct message read = {0x60, true, data, sizeof data};
    (void)state;
    for (unsigned standard = 0; standard < 2; standard++) {
        start("cat9532", NULL);
        open_bench(&trains, &clock, false, standard);
        checkers_train = trains.checker.tap.train;
        trains.checker.tap.train = count_train;
        trains.controller.timing = bus_timing_at(standard ? 100e3 : 400e3);
        assert_int_equal(controller_transfer(&trains.controller, &read, 1), TRANSFER_OK);
        trains_taken = trains_refused = 0;
        assert_int_equal(controller_transfer(&trains.controller, &read, 1), TRANSFER_OK);
        assert_int_equal(trains_taken, 1 + sizeof data);
        assert_int_equal(trains_refused, 0);
        close_bench(&trains);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {RULES_TEST(trains_and_edges_agree),
                                       RULES_TEST(steady_traffic_is_told_in_trains)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
