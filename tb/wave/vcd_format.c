#include "wave/format.h"

#include <stdlib.h>

static void put(struct wave *wave, const char *text) {
    for (FILE *file = wave->output.file; *text; text++)
        putc_unlocked(*text, file);
}

/* Codes are letters only, so none can be taken for a keyword or a time. */
static void put_code(struct wave *wave, unsigned variable) {
    do {
        unsigned digit = variable % 52;
        putc_unlocked((int)(digit < 26 ? 'A' + digit : 'a' + digit - 26), wave->output.file);
        variable /= 52;
    } while (variable);
}

static bool open_vcd(struct wave *wave, int exponent, struct problem *problem) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    enum { BUFFER = 1 << 16 };
    (void)problem;
    wave->state = allocate(BUFFER, 1);
    setvbuf(wave->output.file, wave->state, _IOFBF, BUFFER);
    fprintf(wave->output.file, "$version ledtwin $end\n$timescale 1%.*s %s $end\n",
            (exponent + 15) % 3, "00", units[(exponent + 15) / 3]);
    return true;
}

static void write_scope(struct wave *wave, const char *name) {
    if (name)
        fprintf(wave->output.file, "$scope module %s $end\n", name);
    else
        put(wave, "$upscope $end\n");
}

static void write_variable(struct wave *wave, const char *name, enum wave_kind kind,
                           unsigned width) {
    static const char *const types[] = {"wire", "real", "string"};
    fprintf(wave->output.file, "$var %s %u ", types[kind], kind == WAVE_REAL ? 64 : width);
    put_code(wave, wave->count);
    fprintf(wave->output.file, " %s $end\n", name);
}

static void write_time(struct wave *wave, uint64_t time) {
    char text[24], *c = text + sizeof text;
    if (!wave->started)
        put(wave, "$enddefinitions $end\n");
    *--c = '\0';
    *--c = '\n';
    do
        *--c = (char)('0' + time % 10);
    while (time /= 10);
    *--c = '#';
    put(wave, c);
}

static void write_text(struct wave *wave, unsigned variable, const char *text) {
    bool string = wave->kinds[variable] == WAVE_STRING, scalar = !string && !text[1];
    if (!scalar)
        put(wave, string ? "s" : "b");
    put(wave, text);
    if (!scalar)
        put(wave, " ");
    put_code(wave, variable);
    put(wave, "\n");
}

static void write_real(struct wave *wave, unsigned variable, double value) {
    fprintf(wave->output.file, "r%.16g ", value);
    put_code(wave, variable);
    put(wave, "\n");
}

static bool close_vcd(struct wave *wave) {
    /* The stream outlives this call, so it must let go of our buffer. */
    bool ok = fflush(wave->output.file) == 0;
    setvbuf(wave->output.file, NULL, _IONBF, 0);
    free(wave->state);
    return ok;
}

const struct wave_format vcd_format = {
    open_vcd, write_scope, write_variable, write_time, write_text, write_real, close_vcd,
};
