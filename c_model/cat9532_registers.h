/* The CAT9532's register map. It acts at the model's edge `now`, on the inputs in `sampled`. */
#ifndef LEDTWIN_CAT9532_REGISTERS_H
#define LEDTWIN_CAT9532_REGISTERS_H

#include "i2c_bytes.h"
#include <ledtwin/cat9532_model.h>

extern const i2c_register_map ledtwin_cat9532_register_map;

/* Restores the defaults. The ticks count from the bus's `reset_until`. */
void ledtwin_cat9532_registers_reset(ledtwin_cat9532_model *model);

#endif
