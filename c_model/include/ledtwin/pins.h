/* The pin words. A model takes all its inputs in one word and gives all its outputs in another.
 * Each constant is the number of a bit, or of a field's lowest bit, and stands for the RTL port of
 * the same name. Bits that a chip does not have are ignored on the way in and 0 on the way out. */
#ifndef LEDTWIN_PINS_H
#define LEDTWIN_PINS_H

#include <stdint.h>

typedef uint32_t ledtwin_inputs;
typedef uint64_t ledtwin_outputs;

#define LEDTWIN_IN(bit) ((ledtwin_inputs)1 << (bit))
#define LEDTWIN_OUT(bit) ((ledtwin_outputs)1 << (bit))

/* CAT9532 and CAT3626. SDA is the level of the bus, the chip's own pull included. */
enum { LEDTWIN_IN_SCL = 0, LEDTWIN_IN_SDA = 1, LEDTWIN_OUT_SDA_PULL = 0 };

enum {
    LEDTWIN_CAT9532_IN_RESET_N = 2,
    LEDTWIN_CAT9532_IN_ADDR = 3,    /* 3 bits */
    LEDTWIN_CAT9532_IN_PIN = 16,    /* 16 bits: real levels, so 0 where the chip sinks */
    LEDTWIN_CAT9532_OUT_LED_ON = 16 /* 16 bits */
};

/* The current-sink chips. */
enum {
    LEDTWIN_IN_EN = 2, /* EN, or EN/DIM */
    LEDTWIN_IN_UVLO = 3,
    LEDTWIN_IN_HOT = 4,          /* at or above the shutdown temperature */
    LEDTWIN_IN_COOL = 5,         /* at or below the restart temperature */
    LEDTWIN_IN_LOW_HEADROOM = 6, /* pumps: a lit channel cannot regulate */
    LEDTWIN_IN_SHORT = 7,        /* pumps: VOUT is shorted */
    LEDTWIN_OUT_AWAKE = 1,
    LEDTWIN_OUT_BOOST = 2,   /* pumps: 1.5x mode */
    LEDTWIN_OUT_PHASE = 3,   /* pumps: 2 bits */
    LEDTWIN_OUT_LED_ON = 5,  /* a bit for each channel */
    LEDTWIN_OUT_LED_PWM = 11 /* a bit for each channel */
};

enum {
    LEDTWIN_CAT3626_OUT_CODE_A = 17, /* 6 bits each */
    LEDTWIN_CAT3626_OUT_CODE_B = 23,
    LEDTWIN_CAT3626_OUT_CODE_C = 29
};

enum { LEDTWIN_CAT400XA_OUT_LEVEL = 17 /* 5 bits: 31sts of full scale */ };

enum {
    LEDTWIN_CM9132_IN_SPARE_HEADROOM = 8, /* 1x would do, with the hysteresis to spare */
    LEDTWIN_CM9132_IN_ISET1 = 9,
    LEDTWIN_CM9132_IN_ISET2 = 10,
    LEDTWIN_CM9132_IN_SHARE1 = 16, /* 8 bits each: 255ths of the current left by analog dimming */
    LEDTWIN_CM9132_IN_SHARE2 = 24,
    LEDTWIN_CM9132_OUT_SLEEP = 0
};

#endif
