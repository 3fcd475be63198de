/* A GTKWave save file beside a waveform: which signals to show, and where to look. */
#ifndef TB_WAVE_GTKW_H
#define TB_WAVE_GTKW_H

#include "util/output.h"

enum gtkw_style { GTKW_PLAIN, GTKW_FIRST, GTKW_SECOND, GTKW_ALARM, GTKW_ANALOG };

/* x.vcd gives x.gtkw. The caller frees it. */
char *gtkw_path(const char *wave_path);

/* Shows `from` to `to`, in the waveform's ticks. A negative marker is none. */
void gtkw_begin(FILE *file, const char *wave_path, uint64_t from, uint64_t to, int64_t marker);
void gtkw_heading(FILE *file, const char *text);

/* A width of 0 or 1 adds no range to the name. */
void gtkw_signal(FILE *file, const char *scope, const char *name, unsigned width,
                 enum gtkw_style style);

/* Prints "gtkwave WAVE SAVE", quoted for a shell. */
void gtkw_print_command(FILE *file, const char *wave_path);

#endif
