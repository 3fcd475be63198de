#include "report/report.h"

#include <string.h>

enum { ROW_SIZE = 96 };

static void describe_led(const struct engine *engine, const struct chip *chip, unsigned index,
                         char *row) {
    const struct led_record *led = &chip->leds[index];
    bool lit = chip->analog.lit >> index & 1;
    uint64_t period = led->rose - led->rose_before;
    /* Pulsing: it has had a whole period, and its next turn-on is not overdue. */
    bool pulsing =
        led->rises >= 2 && period > 0 && engine->clock - led->rose <= period + period / 8;
    double amps = part_led_amps(chip->spec.part, &chip->spec.conditions, &chip->analog, index);
    char duty[16];
    snprintf(duty, sizeof duty, "%.2f %%",
             100 * (pulsing ? (double)led->on_in_last_period / (double)period : lit));
    snprintf(row, ROW_SIZE, "%-8s %8s  %10.12s  %10.12s",
             pulsing ? "pulsing"
             : lit   ? "on"
                     : "off",
             duty, pulsing ? show_quantity(engine->clk_hz / (double)period, FREQUENCY).text : "-",
             amps > 0 ? show_quantity(amps, CURRENT).text : "-");
}

void print_led_table(FILE *file, const struct engine *engine) {
    for (const struct chip *chip = engine->chips; chip < engine->chips + engine->chip_count;
         chip++) {
        const struct part *part = chip->spec.part;
        char rows[MAX_LEDS][ROW_SIZE];
        for (unsigned i = 0; i < part->led_count; i++)
            describe_led(engine, chip, i, rows[i]);
        fprintf(file, "  %-14s %-8s %8s  %10s  %10s\n", chip->spec.name, "state", "duty",
                "frequency", "current");
        for (unsigned first = 0, last = 0; first < part->led_count; first = ++last) {
            char names[2 * NAME_SIZE];
            while (last + 1 < part->led_count && strcmp(rows[last + 1], rows[first]) == 0)
                last++;
            snprintf(names, sizeof names, last > first ? "%s-%s" : "%s", part->outputs[first].name,
                     part->outputs[last].name);
            fprintf(file, "  %-14s %s\n", names, rows[first]);
        }
    }
}
