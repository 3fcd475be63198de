/* The one microcontroller that the Arduino and STM32 layers dress up: its clock, its pins and its
 * I2C controller, on the bench that it is attached to. This header is not installed. */
#ifndef TB_LIBRARY_MCU_H
#define TB_LIBRARY_MCU_H

#include <ledtwin/bench.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MCU_PINS = 256 };

/* Returns whether that was a reset: the first attachment keeps what the constructors of global
 * objects have done. */
bool ledtwin_mcu_attach(ledtwin_bench *bench);

/* Leads a pin to one of the board's. It may lead to several. */
bool ledtwin_mcu_wire(unsigned pin, const char *name);
void ledtwin_mcu_unwire_bus(unsigned pin);
bool ledtwin_mcu_is_wired(unsigned pin);
bool ledtwin_mcu_is_on_bus(unsigned pin);

/* These two take no time, so that several pins can move at once. Reading gives `unwired` for a pin
 * that leads nowhere. */
void ledtwin_mcu_drive(unsigned pin, ledtwin_bench_drive drive);
bool ledtwin_mcu_read(unsigned pin, bool unwired);
void ledtwin_mcu_spend_pin_time(void);

/* Notes that an input has been written high, or with NULL that this no longer holds. That is the
 * usual way to make an output start high, so the complaint, which is copied, becomes a warning only
 * if it still holds when the warnings are asked for. */
void ledtwin_mcu_written_as_input(unsigned pin, const char *complaint);

/* The clock runs on when the bench has stopped or gone, so that no wait is endless. */
void ledtwin_mcu_wait(uint64_t ns);
uint64_t ledtwin_mcu_now(void);

/* Lets the cost of reading a clock pass, so that a loop which polls one ends. Gives the time. */
uint64_t ledtwin_mcu_poll_clock(void);

/* The same for a timer that ticks each millisecond, and gives its count. */
uint64_t ledtwin_mcu_poll_ticks(void);

void ledtwin_mcu_wait_for_tick(void);

/* Raises a rule of rules/unit_test.c or rules/program.c. */
void ledtwin_mcu_warn(const char *rule, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

enum mcu_i2c {
    MCU_I2C_OK,
    MCU_I2C_NACK,
    MCU_I2C_BUSY, /* a held line keeps the controller waiting */
    MCU_I2C_LOST  /* SDA was low where it sent a 1 */
};

/* The speed holds from the next START. */
void ledtwin_mcu_i2c_speed(uint32_t hertz);

/* A step that fails ends the transfer. With no bench, a START ends the program. */
enum mcu_i2c ledtwin_mcu_i2c_start(uint8_t address_byte);
enum mcu_i2c ledtwin_mcu_i2c_write(uint8_t byte);
enum mcu_i2c ledtwin_mcu_i2c_read(uint8_t *byte, bool ack);
void ledtwin_mcu_i2c_stop(void);

#ifdef __cplusplus
}
#endif

#endif
