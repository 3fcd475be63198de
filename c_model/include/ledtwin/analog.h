/* What the steady-state analog models take and give, in volts, amps, ohms and degrees Celsius. */
#ifndef LEDTWIN_ANALOG_H
#define LEDTWIN_ANALOG_H

#include <ledtwin/pins.h>
#include <stdbool.h>

enum { LEDTWIN_MAX_SINKS = 6 };

/* The board round a chip. Each chip reads only the members that it has. */
typedef struct {
    double vin;
    double vf;         /* of every LED */
    double temp;       /* of the junction */
    double rset[2];    /* above 0; the CAT400xA has the first only */
    double rc[2];      /* CM9132 dimming resistors; 0 for none */
    double vc[2];      /* CM9132 voltages behind them */
    double iled;       /* CAT9532: what each lit LED draws; 0 when not known */
    uint32_t open;     /* a bit for each LED */
    uint32_t shorted;  /* a bit for each LED */
    bool vout_shorted; /* pumps */
    bool later_sheet;  /* CAT9532: the later datasheet's budget, not revision E's */
} ledtwin_conditions;

typedef struct {
    uint32_t lit;                       /* a bit for each LED that carries current */
    uint32_t notes;                     /* a mask into the chip's table of notes */
    ledtwin_inputs sensed;              /* the comparator inputs; the other bits are 0 */
    double led_amps[LEDTWIN_MAX_SINKS]; /* not for the CAT9532, whose lit LEDs draw iled */
    double vout;                        /* at the LED anodes */
    double iin;
    double efficiency; /* LED power over input power, 0 to 1 */
} ledtwin_analog;

#endif
