/* An I2C controller that clocks one model's pins edge by edge. Include it after cmocka.h. */
#ifndef I2C_BENCH_H
#define I2C_BENCH_H

#include <ledtwin/pins.h>
#include <stdbool.h>

#define SCL LEDTWIN_IN(LEDTWIN_IN_SCL)
#define SDA LEDTWIN_IN(LEDTWIN_IN_SDA)
#define SDA_PULL LEDTWIN_OUT(LEDTWIN_OUT_SDA_PULL)

/* cmocka's own comparison is in single precision. */
#define assert_near(value, wanted, tolerance)                                                      \
    assert_true((value) >= (wanted) - (tolerance) && (value) <= (wanted) + (tolerance))

typedef struct {
    void *model;
    ledtwin_outputs (*step)(void *model, ledtwin_inputs inputs);
    ledtwin_inputs inputs; /* SDA here is the controller's own drive */
    ledtwin_outputs outputs;
    uint64_t edge;
    unsigned low, high; /* clocks of SCL */
} i2c_bench;

static inline bool bench_sda(const i2c_bench *bench) {
    return (bench->inputs & SDA) && !(bench->outputs & SDA_PULL);
}

static inline void bench_wait(i2c_bench *bench, uint64_t clocks) {
    for (; clocks > 0; clocks--, bench->edge++)
        bench->outputs =
            bench->step(bench->model, bench_sda(bench) ? bench->inputs : bench->inputs & ~SDA);
}

/* Sets these pins and lets `clocks` pass. */
static inline void bench_set(i2c_bench *bench, ledtwin_inputs pins, bool level, uint64_t clocks) {
    bench->inputs = level ? bench->inputs | pins : bench->inputs & ~pins;
    bench_wait(bench, clocks);
}

/* Steps until one of these outputs changes. Returns the edges taken, or 0 if `limit` is too few. */
static inline uint64_t bench_until(i2c_bench *bench, ledtwin_outputs watch, uint64_t limit) {
    const ledtwin_outputs before = bench->outputs;
    for (uint64_t edges = 1; edges <= limit; edges++) {
        bench_wait(bench, 1);
        if ((bench->outputs ^ before) & watch)
            return edges;
    }
    return 0;
}

/* One clock, which returns SDA as it was while SCL was high. SCL falls at the next edge. */
static inline bool bench_bit(i2c_bench *bench, bool bit) {
    bench_set(bench, SDA, bit, bench->low);
    bench_set(bench, SCL, true, bench->high);
    const bool seen = bench_sda(bench);
    bench_set(bench, SCL, false, 0);
    return seen;
}

/* Clocks the lowest `count` bits, highest first, and returns what SDA showed. */
static inline unsigned bench_bits(i2c_bench *bench, unsigned bits, unsigned count) {
    unsigned seen = 0;
    while (count--)
        seen = seen << 1 | bench_bit(bench, bits >> count & 1);
    return seen;
}

static inline void bench_condition(i2c_bench *bench, bool sda_after) {
    bench_set(bench, SDA, !sda_after, bench->low);
    bench_set(bench, SCL, true, bench->high);
    bench_set(bench, SDA, sda_after, bench->high);
}

static inline void bench_start(i2c_bench *bench) {
    bench_condition(bench, false);
    bench_set(bench, SCL, false, 0);
}

static inline void bench_stop(i2c_bench *bench) {
    bench_condition(bench, true);
    bench_wait(bench, bench->low);
}

/* Returns true for ACK. */
static inline bool bench_send(i2c_bench *bench, unsigned byte) {
    bench_bits(bench, byte, 8);
    return !bench_bit(bench, true);
}

static inline unsigned bench_receive(i2c_bench *bench, bool ack) {
    const unsigned byte = bench_bits(bench, 0xff, 8);
    bench_bit(bench, !ack);
    return byte;
}

/* START, the address for a write, and the pointer. */
static inline void bench_point(i2c_bench *bench, unsigned address, unsigned pointer) {
    bench_start(bench);
    assert_true(bench_send(bench, address << 1));
    assert_true(bench_send(bench, pointer));
}

static inline void bench_write(i2c_bench *bench, unsigned address, unsigned pointer,
                               unsigned value) {
    bench_point(bench, address, pointer);
    assert_true(bench_send(bench, value));
    bench_stop(bench);
}

static inline unsigned bench_read(i2c_bench *bench, unsigned address, unsigned pointer) {
    bench_point(bench, address, pointer);
    bench_start(bench);
    assert_true(bench_send(bench, address << 1 | 1));
    const unsigned value = bench_receive(bench, false);
    bench_stop(bench);
    return value;
}

#endif
