/* The steady state of current sinks whose LEDs hang from the supply, or from a 1x/1.5x pump.
 *
 * The anodes are fed from gain x vin through a resistance, up to a current limit. A sink carries
 * its set current while it has `headroom` volts across it, and proportionally less below that. An
 * LED drops vf at any current; a shorted one drops nothing, and an open one carries nothing. */
#ifndef LEDTWIN_SINK_ANALOG_H
#define LEDTWIN_SINK_ANALOG_H

#include <ledtwin/analog.h>

typedef struct {
    double ohms;
    double max_amps;  /* of the output; 0 for no limit */
    double max_volts; /* of the output; 0 for no limit */
} ledtwin_pump_mode;

/* A chip's constants. */
typedef struct {
    double uvlo_volts;          /* UVLO is sensed below this */
    double hot, cool;           /* sensed at or above, and at or below */
    bool has_pump;              /* without one the anodes are at vin, and the rest is left 0 */
    ledtwin_pump_mode modes[2]; /* 1x, 1.5x */
    double short_amps;          /* into a shorted VOUT, while awake */
    bool open_starves;          /* a channel that is on with its LED open senses low headroom */
    double hysteresis;          /* above 0, the CM9132's spare headroom is sensed too */
} ledtwin_sink_circuit;

/* What depends on the chip's settings. */
typedef struct {
    double set_amps[LEDTWIN_MAX_SINKS]; /* counted only where the led_on output is high */
    double headroom;                    /* above 0 */
    double quiescent_amps;              /* added to iin as it is, awake or not */
} ledtwin_sink_demand;

/* Fills all of `analog`, with no notes. Of `outputs` it reads awake, boost and led_on. Low and
 * spare headroom both judge what 1x mode would give, and neither is sensed unless a channel is on
 * with a set current, or while VOUT is shorted. */
void ledtwin_sink_solve(const ledtwin_sink_circuit *circuit, const ledtwin_sink_demand *demand,
                        const ledtwin_conditions *conditions, ledtwin_outputs outputs,
                        ledtwin_analog *analog);

#endif
