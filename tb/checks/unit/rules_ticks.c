/* A CAT400xA's shutdown, timed by a timer whose first tick may come at once. */
#include "rules_fixture.h"

#include <ledtwin/pins.h>

static struct engine *engine;

static void hold_pin(bool high, uint64_t ns) {
    engine_set_pins(engine, 0, LEDTWIN_IN(LEDTWIN_IN_EN), high ? ~0U : 0);
    engine_wait(engine, ns);
}

/* Returns the warning after a low of this length, with two waits for a tick in it, or "". */
static const char *judged(uint64_t low, uint64_t first_wait, uint64_t second_wait) {
    static const struct rtl clock = {.clk_hz = 12000000}, *const clocks[] = {&clock};
    start("cat4004a rset=3k", NULL);
    checker_free(&checker);
    checker = (struct checker){.warnings = &warnings};
    engine = engine_create(&board, clocks, MODEL_ONLY, LINES_IDLE);
    checker_start_on_engine(&checker, &board, engine);
    hold_pin(true, NS_PER_MS);
    checker_waited_for_tick(&checker, NS_PER_MS); /* before the low, and so no part of it */
    hold_pin(false, low);
    checker_waited_for_tick(&checker, first_wait);
    checker_waited_for_tick(&checker, second_wait);
    hold_pin(true, NS_PER_US);
    hold_pin(false, NS_PER_US);
    hold_pin(true, NS_PER_MS);
    checker_free(&checker);
    engine_destroy(engine);
    assert_null(warnings_find(&warnings, 0, "short-pulse"));
    const struct warning *warning = warnings_find(&warnings, 0, "long-low");
    return warning ? warning->text : "";
}

static void only_the_first_wait_is_taken_off(void **state) {
    (void)state;
    assert_string_equal(judged(5300000, 300000, NS_PER_MS), "");
    assert_non_null(strstr(judged(5299999, 300000, 1),
                           "when it rises, but on a board that may be 4.999999 ms,"));
    assert_non_null(strstr(judged(5000000, 1, 0), "on a board"));
    assert_string_equal(judged(5000000, 0, 0), "");
}

static void a_low_that_is_too_short_anyway_blames_no_timer(void **state) {
    (void)state;
    assert_non_null(strstr(judged(4999999, 300000, 0), "when it rises. From"));
}

int main(void) {
    const struct CMUnitTest tests[] = {RULES_TEST(only_the_first_wait_is_taken_off),
                                       RULES_TEST(a_low_that_is_too_short_anyway_blames_no_timer)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
