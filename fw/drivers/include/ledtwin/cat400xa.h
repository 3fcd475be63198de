/* CAT4002A and CAT4004A driver. The chip cannot be read, so the handle keeps its level: call init
 * again after the chip has lost its supply. */
#ifndef LEDTWIN_CAT400XA_H
#define LEDTWIN_CAT400XA_H

#include <ledtwin/port.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { LEDTWIN_CAT400XA_FULL_SCALE = 31 };

typedef struct {
    const ledtwin_port *port;
    unsigned pin;
    uint8_t level;
    bool awake;
} ledtwin_cat400xa;

/* Shuts the chip down, which takes 5 ms, so that its level is known. Needs pin, delay_us and
 * critical. */
ledtwin_result ledtwin_cat400xa_init(ledtwin_cat400xa *chip, const ledtwin_port *port,
                                     unsigned en_dim_pin);

/* Sets the current to level / 31 of full scale, waking the chip if need be. The chip only counts
 * down, so going up passes through full scale. The pulses go out in one critical section, of at
 * most 72 one-microsecond delays' worth, which keeps that too short to see. */
ledtwin_result ledtwin_cat400xa_set_level(ledtwin_cat400xa *chip, unsigned level);

/* The same in percent, to the nearest level. Anything above 0 is lit. */
ledtwin_result ledtwin_cat400xa_set_brightness(ledtwin_cat400xa *chip, unsigned percent);

/* Holds EN/DIM low for 5 ms, after which the chip draws nothing. */
ledtwin_result ledtwin_cat400xa_shutdown(ledtwin_cat400xa *chip);

#ifdef __cplusplus
}
#endif

#endif
