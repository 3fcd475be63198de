/* The CAT3626's figures, for the shared solver. */
#include "cat3626_registers.h"
#include "sink_analog.h"

static const double STEP_AMPS = 0.5e-3;
static const double HEADROOM_VOLTS = 0.15;
static const double IDLE_AMPS_1X = 0.5e-3;
static const double IDLE_AMPS_BOOST = 3.5e-3;
static const double ALL_ON_AMPS_1X = 2.2e-3;

static const ledtwin_sink_circuit CIRCUIT = {
    .uvlo_volts = 2,
    .hot = 165,
    .cool = 145,
    .has_pump = true,
    /* The 300 mA limit is on the input, which in 1.5x mode carries 1.5 times the output. */
    .modes = {{.ohms = 0.5, .max_amps = 0.3}, {.ohms = 2.8, .max_amps = 0.2}},
    .short_amps = 0.06,
    .open_starves = true,
};

static bool is_on(ledtwin_outputs outputs, unsigned channel) {
    return outputs & LEDTWIN_OUT(LEDTWIN_OUT_LED_ON + channel);
}

static ledtwin_sink_demand demand_of(ledtwin_outputs outputs) {
    ledtwin_sink_demand demand = {.headroom = HEADROOM_VOLTS};
    double quiescent = outputs & LEDTWIN_OUT(LEDTWIN_OUT_BOOST) ? IDLE_AMPS_BOOST : IDLE_AMPS_1X;
    for (unsigned channel = 0; channel < LEDTWIN_MAX_SINKS; channel++) {
        const unsigned lowest_bit = LEDTWIN_CAT3626_OUT_CODE_A + CAT3626_CODE_BITS * (channel / 2);
        const unsigned code = (outputs >> lowest_bit) % CAT3626_CODES;
        demand.set_amps[channel] = (code + 1) * STEP_AMPS;
        if (is_on(outputs, channel))
            quiescent += (ALL_ON_AMPS_1X - IDLE_AMPS_1X) / LEDTWIN_MAX_SINKS;
    }
    demand.quiescent_amps = outputs & LEDTWIN_OUT(LEDTWIN_OUT_AWAKE) ? quiescent : 0;
    return demand;
}

/* Only 1.5x mode is judged: a shortfall in 1x is the normal way there. So are the few clocks in
 * which the chip has yet to act on a shutdown. */
static bool settled_in_boost(ledtwin_outputs outputs, ledtwin_inputs sensed) {
    const ledtwin_outputs pumping = LEDTWIN_OUT(LEDTWIN_OUT_AWAKE) | LEDTWIN_OUT(LEDTWIN_OUT_BOOST);
    return (outputs & pumping) == pumping &&
           !(sensed & (LEDTWIN_IN(LEDTWIN_IN_UVLO) | LEDTWIN_IN(LEDTWIN_IN_SHORT)));
}

void ledtwin_cat3626_analog(const ledtwin_conditions *conditions, ledtwin_outputs outputs,
                            ledtwin_analog *analog) {
    const ledtwin_sink_demand demand = demand_of(outputs);
    ledtwin_sink_solve(&CIRCUIT, &demand, conditions, outputs, analog);
    if (!settled_in_boost(outputs, analog->sensed))
        return;
    for (unsigned channel = 0; channel < LEDTWIN_MAX_SINKS; channel++) {
        if (!is_on(outputs, channel))
            continue;
        if (conditions->open >> channel & 1)
            analog->notes |= 1U << LEDTWIN_CAT3626_NOTE_OPEN_CHANNEL;
        else if (analog->led_amps[channel] < demand.set_amps[channel])
            analog->notes |= 1U << LEDTWIN_CAT3626_NOTE_DROPOUT;
    }
}
