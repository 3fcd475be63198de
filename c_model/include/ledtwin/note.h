/* Notes: what a model remarks on when it is used in a way that its datasheet does not cover. */
#ifndef LEDTWIN_NOTE_H
#define LEDTWIN_NOTE_H

/* Each chip has a table of these that ends with a null name. Bit n of a note mask is entry n. */
typedef struct {
    const char *name; /* one word, as in "general-call" */
    const char *text;
} ledtwin_note;

#endif
