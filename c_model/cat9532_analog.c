/* The CAT9532's power-on reset, and the current that its pins may sink. */
#include <ledtwin/cat9532_model.h>

static const double POWER_ON_VOLTS = 1.5;
static const double PIN_AMPS = 0.025;
static const double PORT_AMPS_REVISION_E = 0.1;
static const double TOTAL_AMPS_REVISION_E = 0.2;
static const double TOTAL_AMPS_LATER = 0.4;

/* Keeps a load of exactly the limit, such as 8 x 12.5 mA, from being rounded over it. */
static const double ROUNDING_AMPS = 1e-9;

static unsigned count_bits(uint32_t bits) {
    unsigned count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

static uint32_t note_if_over(double amps, double limit, unsigned note) {
    return amps > limit + ROUNDING_AMPS ? 1U << note : 0;
}

static uint32_t budget_notes(const ledtwin_conditions *conditions, unsigned low, unsigned high) {
    const double iled = low + high > 0 ? conditions->iled : 0;
    const uint32_t pin = note_if_over(iled, PIN_AMPS, LEDTWIN_CAT9532_NOTE_PIN_CURRENT);
    const double total = iled * (low + high);
    if (conditions->later_sheet)
        return pin | note_if_over(total, TOTAL_AMPS_LATER, LEDTWIN_CAT9532_NOTE_TOTAL_CURRENT);
    const double busier_port = iled * (low > high ? low : high);
    return pin | note_if_over(total, TOTAL_AMPS_REVISION_E, LEDTWIN_CAT9532_NOTE_TOTAL_CURRENT) |
           note_if_over(busier_port, PORT_AMPS_REVISION_E, LEDTWIN_CAT9532_NOTE_PORT_CURRENT);
}

void ledtwin_cat9532_analog(const ledtwin_conditions *conditions, ledtwin_outputs outputs,
                            ledtwin_analog *analog) {
    const uint32_t lit = (uint16_t)(outputs >> LEDTWIN_CAT9532_OUT_LED_ON);
    const unsigned low = count_bits(lit & 0xff);
    const unsigned high = count_bits(lit >> 8);
    *analog = (ledtwin_analog){
        .lit = lit,
        .notes = budget_notes(conditions, low, high),
        .sensed = conditions->vin >= POWER_ON_VOLTS ? LEDTWIN_IN(LEDTWIN_CAT9532_IN_RESET_N) : 0,
        .vout = conditions->vin,
        .iin = conditions->iled * (low + high),
    };
}
