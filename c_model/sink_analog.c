#include "sink_analog.h"

/* Rounding must not decide a threshold: in doubles, 3.35 - 3.2 is less than 0.15. */
#define TINY_VOLTS 1e-9

enum { BISECTIONS = 48 };

/* The channels that are on, as the anodes see them. */
typedef struct {
    double whole_amps, shorted_amps; /* sums of set currents, by the state of the LED */
    double vf, headroom;
    bool any_open;
} load;

/* The share of its set current that a sink carries with `volts` across it. */
static double regulation(double volts, double headroom) {
    if (volts < TINY_VOLTS)
        return 0;
    return volts < headroom - TINY_VOLTS ? volts / headroom : 1;
}

static double load_amps(const load *leds, double vout) {
    return leds->whole_amps * regulation(vout - leds->vf, leds->headroom) +
           leds->shorted_amps * regulation(vout, leds->headroom);
}

static bool can_supply(const ledtwin_pump_mode *mode, double source, double vout, double amps) {
    return vout <= source - mode->ohms * amps && (mode->max_amps == 0 || amps <= mode->max_amps);
}

/* The highest output voltage at which the pump can supply what the load takes. */
static double pump_volts(const ledtwin_pump_mode *mode, double source, const load *leds) {
    if (mode->max_volts > 0 && source > mode->max_volts)
        source = mode->max_volts;
    /* Usually the load is the same from the source voltage down to where it pulls the output. */
    double amps = load_amps(leds, source);
    double loaded = source - mode->ohms * amps;
    if (load_amps(leds, loaded) == amps && can_supply(mode, source, loaded, amps))
        return loaded;
    double low = 0, high = source;
    for (unsigned i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (can_supply(mode, source, middle, load_amps(leds, middle)))
            low = middle;
        else
            high = middle;
    }
    return low;
}

static ledtwin_inputs sense_protection(const ledtwin_sink_circuit *circuit,
                                       const ledtwin_conditions *conditions) {
    return (conditions->vin < circuit->uvlo_volts - TINY_VOLTS ? LEDTWIN_IN(LEDTWIN_IN_UVLO) : 0) |
           (conditions->temp >= circuit->hot ? LEDTWIN_IN(LEDTWIN_IN_HOT) : 0) |
           (conditions->temp <= circuit->cool ? LEDTWIN_IN(LEDTWIN_IN_COOL) : 0);
}

static ledtwin_inputs sense_headroom(const ledtwin_sink_circuit *circuit, double vin,
                                     const load *leds) {
    if (leds->any_open && circuit->open_starves)
        return LEDTWIN_IN(LEDTWIN_IN_LOW_HEADROOM);
    if (leds->whole_amps + leds->shorted_amps == 0)
        return 0;
    double least =
        pump_volts(&circuit->modes[0], vin, leds) - (leds->whole_amps > 0 ? leds->vf : 0);
    double spare = least - leds->headroom + TINY_VOLTS;
    if (spare < 0)
        return LEDTWIN_IN(LEDTWIN_IN_LOW_HEADROOM);
    if (circuit->hysteresis > 0 && spare >= circuit->hysteresis)
        return LEDTWIN_IN(LEDTWIN_CM9132_IN_SPARE_HEADROOM);
    return 0;
}

/* Leaves each channel's set current in `amps`, or 0 if it is off or open. */
static load gather(const ledtwin_sink_demand *demand, const ledtwin_conditions *conditions,
                   ledtwin_outputs outputs, double *amps) {
    load leds = {.vf = conditions->vf, .headroom = demand->headroom};
    for (unsigned i = 0; i < LEDTWIN_MAX_SINKS; i++) {
        bool on = outputs & LEDTWIN_OUT(LEDTWIN_OUT_LED_ON + i);
        bool open = conditions->open >> i & 1;
        leds.any_open |= on && open;
        amps[i] = on && !open ? demand->set_amps[i] : 0;
        if (conditions->shorted >> i & 1)
            leds.shorted_amps += amps[i];
        else
            leds.whole_amps += amps[i];
    }
    return leds;
}

void ledtwin_sink_solve(const ledtwin_sink_circuit *circuit, const ledtwin_sink_demand *demand,
                        const ledtwin_conditions *conditions, ledtwin_outputs outputs,
                        ledtwin_analog *analog) {
    const bool awake = outputs & LEDTWIN_OUT(LEDTWIN_OUT_AWAKE);
    const bool boost = outputs & LEDTWIN_OUT(LEDTWIN_OUT_BOOST);
    const double gain = boost ? 1.5 : 1;
    *analog = (ledtwin_analog){.sensed = sense_protection(circuit, conditions),
                               .iin = demand->quiescent_amps};
    const load leds = gather(demand, conditions, outputs, analog->led_amps);

    if (!circuit->has_pump) {
        analog->vout = conditions->vin;
    } else if (conditions->vout_shorted) {
        analog->sensed |= LEDTWIN_IN(LEDTWIN_IN_SHORT);
        analog->iin += awake ? circuit->short_amps : 0;
    } else if (awake) {
        analog->sensed |= sense_headroom(circuit, conditions->vin, &leds);
        analog->vout = pump_volts(&circuit->modes[boost], gain * conditions->vin, &leds);
    }

    double led_watts = 0;
    for (unsigned i = 0; i < LEDTWIN_MAX_SINKS; i++) {
        double drop = conditions->shorted >> i & 1 ? 0 : conditions->vf;
        analog->led_amps[i] *= regulation(analog->vout - drop, demand->headroom);
        analog->lit |= (uint32_t)(analog->led_amps[i] > 0) << i;
        analog->iin += gain * analog->led_amps[i];
        led_watts += drop * analog->led_amps[i];
    }
    if (led_watts > 0)
        analog->efficiency = led_watts / (conditions->vin * analog->iin);
}
