#include <ledtwin/cm9132_model.h>

#include "sink_analog.h"

#define NOTE(name) (1u << LEDTWIN_CM9132_NOTE_##name)

#define ISET_VOLTS 0.66
#define MIRROR_GAIN 1000
#define HEADROOM_VOLTS 0.15
#define HYSTERESIS_VOLTS 0.1
#define SLEEP_VOLTS 4.5
#define AWAKE_AMPS 500e-6
#define SHUTDOWN_AMPS 2e-6
#define LIMIT_AMPS 0.4
#define MAX_CHANNEL_AMPS 0.05
#define MAX_TOTAL_AMPS 0.3
#define ROUNDING 1e-9 /* so that a value on a limit is within it */

enum { CHANNELS = 5, FULL_SHARE = 255 };

static const ledtwin_sink_circuit circuit = {
    .uvlo_volts = 1.8,
    .hot = 135,
    .cool = 120,
    .has_pump = true,
    .modes = {{.max_amps = LIMIT_AMPS}, {.max_amps = LIMIT_AMPS, .max_volts = 5.5}},
    .short_amps = LIMIT_AMPS,
    .hysteresis = HYSTERESIS_VOLTS};

static double set_amps(double rset, double rc, double vc) {
    const double amps = MIRROR_GAIN * (ISET_VOLTS / rset + (rc > 0 ? (ISET_VOLTS - vc) / rc : 0));
    return amps > 0 ? amps : 0;
}

static ledtwin_inputs share(double amps, double undimmed_amps) {
    return amps < undimmed_amps ? (ledtwin_inputs)(FULL_SHARE * amps / undimmed_amps + 0.5)
                                : FULL_SHARE;
}

static uint32_t current_notes(const ledtwin_sink_demand *demand, uint32_t lit) {
    uint32_t notes = 0;
    double total = 0;
    for (unsigned i = 0; i < CHANNELS; i++) {
        const double amps = lit >> i & 1 ? demand->set_amps[i] : 0;
        total += amps;
        if (amps > MAX_CHANNEL_AMPS + ROUNDING)
            notes = NOTE(CHANNEL_CURRENT);
    }
    return total > MAX_TOTAL_AMPS + ROUNDING ? notes | NOTE(TOTAL_CURRENT) : notes;
}

/* Whether the assumed figures decide the mode, or the current in 1.5x. */
static bool depends_on_headroom(double vin, double vf) {
    return (vin > vf && vin - vf < HEADROOM_VOLTS + HYSTERESIS_VOLTS - ROUNDING) ||
           1.5 * vin - vf < HEADROOM_VOLTS - ROUNDING;
}

void ledtwin_cm9132_analog(const ledtwin_conditions *conditions, ledtwin_outputs outputs,
                           ledtwin_analog *analog) {
    double amps[2];
    ledtwin_inputs shares[2];
    for (unsigned g = 0; g < 2; g++) {
        amps[g] = set_amps(conditions->rset[g], conditions->rc[g], conditions->vc[g]);
        shares[g] = share(amps[g], set_amps(conditions->rset[g], conditions->rc[g], 0));
    }
    const ledtwin_sink_demand demand = {
        .set_amps = {amps[0], amps[0], amps[0], amps[1], amps[1]},
        .headroom = HEADROOM_VOLTS,
        .quiescent_amps = outputs & LEDTWIN_OUT(LEDTWIN_OUT_AWAKE) ? AWAKE_AMPS : SHUTDOWN_AMPS};
    ledtwin_sink_solve(&circuit, &demand, conditions, outputs, analog);

    analog->sensed |= shares[0] << LEDTWIN_CM9132_IN_SHARE1 | shares[1] << LEDTWIN_CM9132_IN_SHARE2;
    if ((outputs & LEDTWIN_OUT(LEDTWIN_CM9132_OUT_SLEEP)) && !conditions->vout_shorted)
        analog->vout = SLEEP_VOLTS;
    analog->notes = current_notes(&demand, analog->lit);
    if ((analog->lit & ~conditions->shorted) &&
        depends_on_headroom(conditions->vin, conditions->vf))
        analog->notes |= NOTE(HEADROOM);
}
