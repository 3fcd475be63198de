/* For the driver tests: the lockstep twins behind a port that can fail, and that is watched. */
#ifndef TB_UNIT_DRIVER_BENCH_H
#define TB_UNIT_DRIVER_BENCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#undef fail /* the harness has its own */
#include "engine/meter.h"
#include "platform.h"
#include "soc/lockstep_port.h"
#include "soc/twins.h"
#include <math.h>
#include <string.h>

static struct {
    struct board board;
    struct controller controller;
    unsigned touches, transfers;
    unsigned failing;       /* the number of the transfer that fails, from 1; 0 for none */
    size_t bytes_delivered; /* how much of that one gets through */
    ledtwin_result failure;
    bool in_critical;
    uint32_t interrupt_us; /* an interrupt this long strikes at every pin write that allows it */
} bench;

static ledtwin_result bench_i2c(void *context, uint8_t address, const uint8_t *out, size_t out_size,
                                uint8_t *in, size_t in_size) {
    bench.touches++;
    if (++bench.transfers != bench.failing)
        return lockstep_i2c(context, address, out, out_size, in, in_size);
    lockstep_i2c(context, address, out,
                 out_size < bench.bytes_delivered ? out_size : bench.bytes_delivered, NULL, 0);
    for (size_t i = 0; i < in_size; i++)
        in[i] = 0xff;
    return bench.failure;
}

static void bench_pin(void *context, unsigned pin, bool high) {
    bench.touches++;
    lockstep_pin(context, pin, high);
    if (!bench.in_critical)
        lockstep_delay(context, bench.interrupt_us);
}

static void bench_critical(void *context, bool enter) {
    (void)context;
    assert_true(enter != bench.in_critical);
    bench.in_critical = enter;
}

static const ledtwin_port port = {&bench.controller, bench_i2c, bench_pin, lockstep_delay,
                                  bench_critical};

/* A board with this twin alone. */
static inline int bench_start(enum twin twin) {
    struct board all = {0};
    add_all_twins(&all);
    memset(&bench, 0, sizeof bench);
    bench.board.chips[bench.board.count++] = all.chips[twin];
    const struct rtl *rtl = rtl_find(&(struct rtl_set){0}, all.chips[twin].part->name);
    bench.controller =
        (struct controller){.engine = engine_create(&bench.board, &rtl, BOTH_SIDES, LINES_IDLE),
                            .timing = bus_timing_at(400e3)};
    return 0;
}

/* Every test also shows that model and RTL agreed, and that the driver relied on no assumption. */
static inline int bench_end(void **state) {
    struct engine *engine = bench.controller.engine;
    bool clean = !engine->halt && !bench.in_critical && chip_notes(engine->chips) == 0;
    (void)state;
    if (!clean)
        print_error("halt %d, notes %x\n", engine->halt, chip_notes(engine->chips));
    engine_destroy(engine);
    return !clean;
}

static inline void fail_transfer(unsigned from_now, size_t bytes_delivered,
                                 ledtwin_result failure) {
    bench.failing = bench.transfers + from_now;
    bench.bytes_delivered = bytes_delivered;
    bench.failure = failure;
}

static inline struct reading watch(const char *led, uint64_t microseconds) {
    struct probe probe;
    struct problem problem;
    assert_true(find_probe(&bench.board, led, &probe, &problem));
    engine_wait(bench.controller.engine, NS_PER_US);
    return measure(bench.controller.engine, probe, microseconds * NS_PER_US);
}

static inline uint32_t lit_leds(void) {
    engine_wait(bench.controller.engine, NS_PER_US);
    return bench.controller.engine->chips->analog.lit;
}

#define assert_ok(call) assert_int_equal(call, LEDTWIN_OK)
#define assert_near(value, wanted, slack)                                                          \
    assert_float_equal((float)(value), (float)(wanted), (float)(slack))
#define assert_milliamps(led, wanted) assert_near(watch(led, 0).amps * 1e3, wanted, 0.01)

/* It returns this error, and touches neither bus nor pin. */
#define assert_refused(call, error)                                                                \
    do {                                                                                           \
        unsigned before = bench.touches;                                                           \
        assert_int_equal(call, error);                                                             \
        assert_int_equal(bench.touches, before);                                                   \
    } while (0)
#define assert_bad_argument(call) assert_refused(call, LEDTWIN_ERR_ARGUMENT)

#define DRIVER_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, bench_end)

#endif
