/* A CAT9532 blink generator. Its counter is worked out from the time, and only when asked for.
 * The edges given to one generator must never go backwards. */
#ifndef LEDTWIN_CAT9532_BLINKER_H
#define LEDTWIN_CAT9532_BLINKER_H

#include <ledtwin/cat9532_model.h>

enum { BLINK_STEPS = 256, BLINK_FASTEST_HZ = 152 };

/* The edge of a flip that never comes. It leaves room to add a latency. */
#define BLINK_NEVER (UINT64_MAX - 2)

/* Restores the defaults. `origin` is the last edge in reset, from which the ticks count. */
void ledtwin_cat9532_blinker_reset(ledtwin_cat9532_blinker *blinker, uint64_t origin);

/* Whether counter < PWM after `edge`. Leaves `next_flip` later than `edge`. */
bool ledtwin_cat9532_blinker_level(ledtwin_cat9532_blinker *blinker, uint64_t edge);

/* Register writes at `edge`. */
void ledtwin_cat9532_blinker_set_psc(ledtwin_cat9532_blinker *blinker, uint64_t edge, uint8_t psc);
void ledtwin_cat9532_blinker_set_pwm(ledtwin_cat9532_blinker *blinker, uint64_t edge,
                                     uint64_t origin, uint8_t pwm);

#endif
