#include <ledtwin/cat9532.h>

enum { INPUT0 = 0, INPUT1 = 1, PSC0 = 2, LS0 = 6, AUTO_INCREMENT = 0x10 };
enum { LEDS = 16, SHORTEST_MS = 7, LONGEST_MS = 1684 };

static ledtwin_result transfer(const ledtwin_cat9532 *chip, const uint8_t *out, size_t out_size,
                               uint8_t *in, size_t in_size) {
    return chip->port->i2c(chip->port->context, chip->address, out, out_size, in, in_size);
}

static ledtwin_result read_registers(const ledtwin_cat9532 *chip, uint8_t control, uint8_t *values,
                                     size_t count) {
    return transfer(chip, &control, 1, values, count);
}

static void set_reset_pin(const ledtwin_cat9532 *chip, bool high) {
    chip->port->pin(chip->port->context, chip->reset_pin, high);
    chip->port->delay_us(chip->port->context, 1);
}

static ledtwin_result release_and_probe(const ledtwin_cat9532 *chip) {
    uint8_t value;
    if (chip->reset_pin != LEDTWIN_NO_PIN)
        set_reset_pin(chip, true);
    return read_registers(chip, INPUT0, &value, 1);
}

ledtwin_result ledtwin_cat9532_init(ledtwin_cat9532 *chip, const ledtwin_port *port,
                                    unsigned address, unsigned reset_pin) {
    if (!chip || !port || !port->i2c || address >> 3 != 0x60 >> 3 ||
        (reset_pin != LEDTWIN_NO_PIN && (!port->pin || !port->delay_us)))
        return LEDTWIN_ERR_ARGUMENT;
    chip->port = port;
    chip->reset_pin = reset_pin;
    chip->address = (uint8_t)address;
    return release_and_probe(chip);
}

ledtwin_result ledtwin_cat9532_reset(const ledtwin_cat9532 *chip) {
    /* The selectors go first, so that no LED shows the generators' change. The pointer then rolls
     * through the input registers, which ignore writes. */
    static const uint8_t defaults[] = {AUTO_INCREMENT | LS0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0, 0x80};
    if (!chip)
        return LEDTWIN_ERR_ARGUMENT;
    if (chip->reset_pin == LEDTWIN_NO_PIN)
        return transfer(chip, defaults, sizeof defaults, NULL, 0);
    set_reset_pin(chip, false);
    return release_and_probe(chip);
}

ledtwin_result ledtwin_cat9532_set_mode(const ledtwin_cat9532 *chip, unsigned led,
                                        ledtwin_cat9532_mode mode) {
    if (!chip || led >= LEDS || (unsigned)mode > LEDTWIN_CAT9532_GENERATOR1)
        return LEDTWIN_ERR_ARGUMENT;
    uint8_t bytes[2] = {(uint8_t)(LS0 + led / 4), 0};
    unsigned shift = 2 * (led % 4);
    ledtwin_result result = transfer(chip, bytes, 1, &bytes[1], 1);
    if (result != LEDTWIN_OK)
        return result;
    bytes[1] = (uint8_t)((bytes[1] & ~(3U << shift)) | (unsigned)mode << shift);
    return transfer(chip, bytes, 2, NULL, 0);
}

ledtwin_result ledtwin_cat9532_set_all(const ledtwin_cat9532 *chip,
                                       const ledtwin_cat9532_mode modes[16]) {
    uint8_t bytes[5];
    unsigned packed = 0;
    if (!chip || !modes)
        return LEDTWIN_ERR_ARGUMENT;
    bytes[0] = AUTO_INCREMENT | LS0;
    for (unsigned led = 0; led < LEDS; led++) {
        if ((unsigned)modes[led] > LEDTWIN_CAT9532_GENERATOR1)
            return LEDTWIN_ERR_ARGUMENT;
        packed = packed >> 2 | (unsigned)modes[led] << 6;
        bytes[1 + led / 4] = (uint8_t)packed;
    }
    return transfer(chip, bytes, sizeof bytes, NULL, 0);
}

ledtwin_result ledtwin_cat9532_set_generator(const ledtwin_cat9532 *chip, unsigned generator,
                                             unsigned prescaler, unsigned duty) {
    if (!chip || generator > 1 || (prescaler | duty) > 0xff)
        return LEDTWIN_ERR_ARGUMENT;
    /* PWM comes last: writing it restarts the generator, which the datasheet does not say of PSC.
     */
    const uint8_t bytes[] = {(uint8_t)(AUTO_INCREMENT | (PSC0 + 2 * generator)), (uint8_t)prescaler,
                             (uint8_t)duty};
    return transfer(chip, bytes, sizeof bytes, NULL, 0);
}

/* A bit for each mode that an LED other than this one is in. */
static unsigned modes_of_others(const uint8_t *selectors, unsigned led) {
    unsigned modes = 0;
    for (unsigned other = 0; other < LEDS; other++)
        if (other != led)
            modes |= 1U << (selectors[other / 4] >> (2 * (other % 4)) & 3);
    return modes;
}

ledtwin_result ledtwin_cat9532_blink(const ledtwin_cat9532 *chip, unsigned led, unsigned period_ms,
                                     unsigned percent) {
    if (!chip || led >= LEDS || period_ms < SHORTEST_MS || period_ms > LONGEST_MS || percent > 100)
        return LEDTWIN_ERR_ARGUMENT;
    if (percent == 0 || percent == 100)
        return ledtwin_cat9532_write_pin(chip, led, percent == 0);
    /* 152 / 1000 and 256 / 100 in fixed point, rounded, so that no division routine is linked. */
    unsigned prescaler = (unsigned)(((uint32_t)period_ms * 159384 + 0x80000) >> 20) - 1;
    unsigned duty = (unsigned)(((uint32_t)percent * 10486 + 0x800) >> 12);
    uint8_t now[8]; /* PSC0, PWM0, PSC1, PWM1, and the selectors */
    ledtwin_result result = read_registers(chip, AUTO_INCREMENT | PSC0, now, sizeof now);
    if (result != LEDTWIN_OK)
        return result;

    unsigned generator = now[0] == prescaler && now[1] == duty ? 0 : 1;
    if (generator == 1 && (now[2] != prescaler || now[3] != duty)) {
        unsigned taken = modes_of_others(&now[4], led) >> LEDTWIN_CAT9532_GENERATOR0;
        if (taken == 3)
            return LEDTWIN_ERR_BUSY;
        generator = taken & 1;
        result = ledtwin_cat9532_set_generator(chip, generator, prescaler, duty);
        if (result != LEDTWIN_OK)
            return result;
    }
    return ledtwin_cat9532_set_mode(chip, led,
                                    (ledtwin_cat9532_mode)(LEDTWIN_CAT9532_GENERATOR0 + generator));
}

ledtwin_result ledtwin_cat9532_set_brightness(const ledtwin_cat9532 *chip, unsigned led,
                                              unsigned percent) {
    return ledtwin_cat9532_blink(chip, led, SHORTEST_MS, percent);
}

ledtwin_result ledtwin_cat9532_write_pin(const ledtwin_cat9532 *chip, unsigned pin, bool high) {
    return ledtwin_cat9532_set_mode(chip, pin, high ? LEDTWIN_CAT9532_OFF : LEDTWIN_CAT9532_ON);
}

ledtwin_result ledtwin_cat9532_read_pins(const ledtwin_cat9532 *chip, uint16_t *levels) {
    uint8_t low, high;
    if (!chip || !levels)
        return LEDTWIN_ERR_ARGUMENT;
    /* Two reads, as NXP's PCA9532 forbids auto-increment from INPUT0. */
    ledtwin_result result = read_registers(chip, INPUT0, &low, 1);
    if (result == LEDTWIN_OK)
        result = read_registers(chip, INPUT1, &high, 1);
    if (result == LEDTWIN_OK)
        *levels = (uint16_t)((unsigned)high << 8 | low);
    return result;
}
