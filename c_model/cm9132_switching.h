/* Judges how the CM9132's groups are switched on and off. No output depends on it. */
#ifndef LEDTWIN_CM9132_SWITCHING_H
#define LEDTWIN_CM9132_SWITCHING_H

#include <ledtwin/cm9132_model.h>

/* Returns the notes that this edge raises. `on` is whether the chip is awake with that group's
 * resistor grounded. */
uint32_t ledtwin_cm9132_switch(ledtwin_cm9132_model *model, unsigned group, bool on,
                               ledtwin_inputs seen);

#endif
