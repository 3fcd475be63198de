#include "cat9532_blinker.h"

enum { DEFAULT_PWM = 0x80 };

static uint64_t step_clocks(const ledtwin_cat9532_blinker *blinker) {
    return (uint64_t)(blinker->psc + 1U) * blinker->tick_clocks;
}

static void plan_flip(ledtwin_cat9532_blinker *blinker) {
    const unsigned flips_at = blinker->counter < blinker->pwm ? blinker->pwm : BLINK_STEPS;
    const unsigned steps_after_this = flips_at - blinker->counter - 1;
    blinker->next_flip = blinker->pwm == 0
                             ? BLINK_NEVER
                             : blinker->next_step + steps_after_this * step_clocks(blinker);
}

static void catch_up(ledtwin_cat9532_blinker *blinker, uint64_t edge) {
    if (edge < blinker->next_step)
        return;
    const uint64_t steps = (edge - blinker->next_step) / step_clocks(blinker) + 1;
    blinker->counter = (uint8_t)(blinker->counter + steps);
    blinker->next_step += steps * step_clocks(blinker);
}

void ledtwin_cat9532_blinker_reset(ledtwin_cat9532_blinker *blinker, uint64_t origin) {
    blinker->psc = 0;
    ledtwin_cat9532_blinker_set_pwm(blinker, origin, origin, DEFAULT_PWM);
}

bool ledtwin_cat9532_blinker_level(ledtwin_cat9532_blinker *blinker, uint64_t edge) {
    /* Short of the next flip the counter is stale, but on the right side of PWM. */
    if (edge >= blinker->next_flip) {
        catch_up(blinker, edge);
        plan_flip(blinker);
    }
    return blinker->counter < blinker->pwm;
}

void ledtwin_cat9532_blinker_set_psc(ledtwin_cat9532_blinker *blinker, uint64_t edge, uint8_t psc) {
    catch_up(blinker, edge); /* a step that has begun keeps its length */
    blinker->psc = psc;
    plan_flip(blinker);
}

void ledtwin_cat9532_blinker_set_pwm(ledtwin_cat9532_blinker *blinker, uint64_t edge,
                                     uint64_t origin, uint8_t pwm) {
    const uint64_t last_tick =
        edge > origin ? edge - (edge - origin) % blinker->tick_clocks : origin;
    blinker->pwm = pwm;
    blinker->counter = 0;
    blinker->next_step = last_tick + step_clocks(blinker) + 1;
    plan_flip(blinker);
}
