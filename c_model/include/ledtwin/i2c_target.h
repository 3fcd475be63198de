/* The I2C target inside the CAT9532 and CAT3626 models. Its state is public only so that callers
 * can own a model, and those members are private. Times are edge numbers of docs/timing.md. */
#ifndef LEDTWIN_I2C_TARGET_H
#define LEDTWIN_I2C_TARGET_H

#include <stdbool.h>
#include <stdint.h>

enum { LEDTWIN_I2C_QUEUE = 4 };

/* Turns levels into symbols: clock edges, START and STOP. It runs through reset. */
typedef struct {
    uint64_t scl_due, sda_due; /* when the level at the pin will be accepted */
    uint64_t condition_due;    /* when SDA's last move will count as a START or STOP */
    uint64_t symbol_due[LEDTWIN_I2C_QUEUE];
    uint8_t symbol[LEDTWIN_I2C_QUEUE];
    uint8_t head, tail;
    uint8_t filter_clocks, hold_clocks; /* N and H */
    uint8_t latency;                    /* edges from seeing a symbol to acting on it */
    uint8_t pins;                       /* SCL and SDA as last driven */
    bool scl, sda;                      /* accepted */
} ledtwin_i2c_lines;

/* Turns symbols into bytes. */
typedef struct {
    ledtwin_i2c_lines lines;
    uint64_t reset_until; /* the last edge in reset */
    uint8_t state;
    uint8_t rises; /* of SCL, in this byte */
    uint8_t received, sending;
    bool first;   /* no data byte has followed the address yet */
    bool waiting; /* a symbol needs the register map */
    bool pull;
    bool acks_general_call;
} ledtwin_i2c_target;

/* Bits that a controller clocks one after another. A bit is a high phase of SCL and then a low one,
 * in which the controller moves SDA once at most. It ends just before SCL rises again. */
typedef struct {
    /* The caller sets these. */
    const uint32_t *ends; /* for each bit, the edges from now to its end */
    unsigned count;       /* 16 at most */
    unsigned levels;      /* the controller's SDA in the low phases, with the last bit lowest */
    uint32_t high, low;   /* no phase has fewer edges than this... */
    uint32_t setup;       /* ...nor the time from the controller's move to the end of its bit */
    /* The model sets these. */
    unsigned pulls; /* sda_pull at the end of each bit that it took, with the last of them lowest */
    uint32_t delay; /* sda_pull changes only with the edge this many after a fall of SCL */
} ledtwin_i2c_bits;

#endif
