/* Drives each twin through its driver, and measures its LED pins. */
#include "app.h"

/* Whole periods of each PWM: the CAT9532's, the stand-ins', and the CM9132 driver's. */
enum { BLINK_US = 6579, STAND_IN_US = 2000, DIMMING_US = 8000, TOLERANCE_PERCENT = 3 };

/* The test of a chip ends at the first line that does not hold, and gives its number. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return __LINE__;                                                                       \
    } while (0)
#define CALL(call) REQUIRE((call) == LEDTWIN_OK)

static bool is_near(uint32_t on, uint32_t total, unsigned percent) {
    return on * 100 + total * TOLERANCE_PERCENT - total * percent <= 2 * total * TOLERANCE_PERCENT;
}

/* True if the LEDs in `pulsing` are lit together for this share of the time, those in `steady`
 * always, and the others never. */
static bool shows(enum twin twin, uint32_t steady, uint32_t pulsing, unsigned percent) {
    uint32_t start = platform_microseconds(), on = 0, total = 0;
    do {
        uint32_t leds = platform_leds(twin);
        if (leds != steady && leds != (steady | pulsing))
            return false;
        on += leds != steady;
        total++;
    } while (platform_microseconds() - start < (!pulsing               ? 500U
                                                : twin == TWIN_CAT9532 ? BLINK_US
                                                                       : STAND_IN_US));
    return is_near(on, total, percent);
}

static unsigned test_cat9532(const ledtwin_cat9532 *chip) {
    uint16_t levels = 0;
    CALL(ledtwin_cat9532_set_mode(chip, 0, LEDTWIN_CAT9532_ON));
    CALL(ledtwin_cat9532_write_pin(chip, 14, false));
    CALL(ledtwin_cat9532_read_pins(chip, &levels));
    REQUIRE(levels == 0xbffe);
    CALL(ledtwin_cat9532_set_brightness(chip, 5, 25));
    REQUIRE(shows(TWIN_CAT9532, 0x4001, 0x0020, 25));
    CALL(ledtwin_cat9532_set_brightness(chip, 11, 70));
    REQUIRE(ledtwin_cat9532_set_brightness(chip, 2, 50) == LEDTWIN_ERR_BUSY);
    CALL(ledtwin_cat9532_set_brightness(chip, 5, 0));
    REQUIRE(shows(TWIN_CAT9532, 0x4001, 0x0800, 70));
    CALL(ledtwin_cat9532_reset(chip));
    REQUIRE(shows(TWIN_CAT9532, 0, 0, 0));
    return 0;
}

static unsigned test_cat3626(ledtwin_cat3626 *chip) {
    ledtwin_cat3626_state state;
    CALL(ledtwin_cat3626_set_rgb(chip, 32000, 0, 8000));
    REQUIRE(shows(TWIN_CAT3626, 0x03, 0x30, 25));
    CALL(ledtwin_cat3626_set_current(chip, 1, 20000));
    CALL(ledtwin_cat3626_set_channels(chip, 0x08));
    REQUIRE(shows(TWIN_CAT3626, 0, 0x08, 62));
    CALL(ledtwin_cat3626_read(chip, &state));
    REQUIRE(state.microamps[1] == 20000 && state.channels == 0x08);
    CALL(ledtwin_cat3626_shutdown(chip));
    REQUIRE(shows(TWIN_CAT3626, 0, 0, 0));
    return 0;
}

static unsigned test_cat400xa(ledtwin_cat400xa *chip, enum twin twin, uint32_t all) {
    CALL(ledtwin_cat400xa_set_level(chip, 8));
    REQUIRE(shows(twin, 0, all, 26));
    CALL(ledtwin_cat400xa_set_level(chip, LEDTWIN_CAT400XA_FULL_SCALE));
    REQUIRE(shows(twin, all, 0, 0));
    CALL(ledtwin_cat400xa_shutdown(chip));
    REQUIRE(shows(twin, 0, 0, 0));
    return 0;
}

static unsigned test_cm9132(ledtwin_cm9132 *chip) {
    uint32_t lit_us = 0, dark_us = 0;
    CALL(ledtwin_cm9132_set_brightness(chip, 1, 100));
    REQUIRE(shows(TWIN_CM9132, 0, 0, 0));
    CALL(ledtwin_cm9132_enable(chip, true));
    REQUIRE(shows(TWIN_CM9132, 0x07, 0, 0));
    CALL(ledtwin_cm9132_set_brightness(chip, 1, 0));
    CALL(ledtwin_cm9132_set_brightness(chip, 2, 25));
    CALL(ledtwin_cm9132_service(chip, &lit_us));
    REQUIRE(shows(TWIN_CM9132, 0x18, 0, 0));
    CALL(ledtwin_cm9132_service(chip, &dark_us));
    REQUIRE(shows(TWIN_CM9132, 0, 0, 0) && 4 * lit_us == DIMMING_US &&
            lit_us + dark_us == DIMMING_US);
    return 0;
}

static unsigned test_twin(struct app *app, enum twin twin) {
    CALL(start_driver(app, twin));
    switch (twin) {
    case TWIN_CAT9532:
        CALL(ledtwin_cat9532_reset(&app->cat9532));
        return test_cat9532(&app->cat9532);
    case TWIN_CAT3626:
        return test_cat3626(&app->cat3626);
    case TWIN_CM9132:
        return test_cm9132(&app->cm9132);
    default:
        return test_cat400xa(&app->cat400xa[twin - TWIN_CAT4002A], twin,
                             twin == TWIN_CAT4002A ? 0x3 : 0xf);
    }
}

void self_test(struct app *app) {
    for (enum twin twin = TWIN_CAT9532; twin < TWINS; twin++) {
        unsigned line = test_twin(app, twin);
        print(twin_names[twin]);
        print(line ? " FAIL at self_test.c:" : " PASS");
        if (line)
            print_decimal(line);
        print("\n");
        start_driver(app, twin);
    }
}
