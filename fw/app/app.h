/* The parts of the application. */
#ifndef FW_APP_APP_H
#define FW_APP_APP_H

#include "platform.h"
#include <ledtwin/cat3626.h>
#include <ledtwin/cat400xa.h>
#include <ledtwin/cat9532.h>
#include <ledtwin/cm9132.h>

struct app {
    ledtwin_cat9532 cat9532;
    ledtwin_cat3626 cat3626;
    ledtwin_cat400xa cat400xa[2];
    ledtwin_cm9132 cm9132;
    bool slow_bus, twins_off, demo_running;
    uint32_t demo_step, demo_due, pwm_due;
};

extern const char *const twin_names[TWINS];

/* Brings one chip's driver up. */
ledtwin_result start_driver(struct app *app, enum twin twin);

/* Prints PASS or FAIL for each chip, and leaves the LEDs off. */
void self_test(struct app *app);

void demo_step(struct app *app);

void run_command(struct app *app, const char *line);

void print(const char *text);
void print_decimal(uint32_t value);
void print_hex(uint32_t value, unsigned digits); /* with 0x */

#endif
