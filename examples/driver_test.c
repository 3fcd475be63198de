/* A unit test of a driver against the CAT9532 model. */
#include <ledtwin/bench.h>
#include <stdio.h>

#define CHECK(holds)                                                                               \
    if (!(holds))                                                                                  \
    return fprintf(stderr, "line %d failed\n", __LINE__), 1

/* The driver under test: put yours here, and give it the port's i2c as its bus. */
static bool dim_led0(const ledtwin_port *bus, uint8_t duty) {
    const uint8_t pwm0[] = {0x03, duty}, ls0[] = {0x06, 0x02};
    return bus->i2c(bus->context, 0x60, pwm0, 2, NULL, 0) == LEDTWIN_OK &&
           bus->i2c(bus->context, 0x60, ls0, 2, NULL, 0) == LEDTWIN_OK;
}

int main(void) {
    ledtwin_bench *bench = ledtwin_bench_new();
    ledtwin_bench_reading led;
    CHECK(ledtwin_bench_add(bench, "cat9532 address=0x60"));

    ledtwin_bench_inject_nack(bench, 2); /* the third byte is lost */
    CHECK(!dim_led0(ledtwin_bench_port(bench), 64));
    CHECK(ledtwin_bench_is_on(bench, "led0") == 0);

    CHECK(dim_led0(ledtwin_bench_port(bench), 64));
    CHECK(ledtwin_bench_measure(bench, "led0", 50000, &led)); /* 50 ms pass */
    CHECK(led.duty > 24.9 && led.duty < 25.1 && !ledtwin_bench_warning(bench, 0));

    printf("led0: %.1f %% at %.0f Hz\n", led.duty, led.hertz);
    ledtwin_bench_free(bench);
    return 0;
}
