/* The CAT9532 blinks and chases, and the others breathe. Errors are left to the console to show. */
#include "app.h"

void demo_step(struct app *app) {
    uint32_t step = app->demo_step++;
    unsigned level = step & 16 ? 31 - 2 * (step & 15) : 1 + 2 * (step & 15);
    if (step == 0) {
        start_driver(app, TWIN_CAT3626);
        ledtwin_cat9532_reset(&app->cat9532);
        ledtwin_cat9532_blink(&app->cat9532, 0, 1000, 50);
        ledtwin_cm9132_enable(&app->cm9132, true);
    }
    for (unsigned led = 1; led <= 3; led++)
        ledtwin_cat9532_write_pin(&app->cat9532, led, (step / 2 & 3) != led);
    ledtwin_cat3626_set_rgb(&app->cat3626, level * 1000, (32 - level) * 1000, 0);
    ledtwin_cat400xa_set_level(&app->cat400xa[0], level);
    ledtwin_cat400xa_set_level(&app->cat400xa[1], 32 - level);
    ledtwin_cm9132_set_brightness(&app->cm9132, 1, step & 8 ? 100 : 25);
}
