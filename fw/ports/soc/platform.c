/* The platform on the soft core. docs/firmware.md has the memory map. */
#include "platform.h"

struct registers {
    uint32_t uart_data, uart_status, microseconds, gpio, i2c, gpio_in, unused[2], leds[TWINS];
};

/* NOLINTNEXTLINE(performance-no-int-to-ptr): the registers are at a fixed address */
#define IO ((volatile struct registers *)0x10000000)

enum { UART_VALID = 1 << 8, UART_LOST = 1 << 9, UART_BUSY = 1 };
enum { GPIO_TWINS_OFF = 1 << 7, GPIO_FAST = 1 << 8 };
enum {
    I2C_BYTE = 0 << 9,
    I2C_START = 1 << 9,
    I2C_STOP = 2 << 9,
    I2C_BUSY = 1 << 9,
    I2C_FAULT = 1 << 10
};

void platform_put(char character) {
    while (IO->uart_status & UART_BUSY)
        continue;
    IO->uart_data = (uint8_t)character;
}

int platform_get(void) {
    static int held = KEY_NONE; /* a character that came with news of a loss, which goes first */
    int key = held;
    held = KEY_NONE;
    if (key != KEY_NONE)
        return key;
    uint32_t word = IO->uart_data;
    key = word & UART_VALID ? (int)(word & 0xff) : KEY_NONE;
    if (!(word & UART_LOST))
        return key;
    held = key;
    return KEY_LOST;
}

uint32_t platform_microseconds(void) {
    return IO->microseconds;
}

uint32_t platform_leds(enum twin twin) {
    return IO->leds[twin];
}

void platform_set_bus(bool fast, bool twins) {
    IO->gpio =
        (IO->gpio & (GPIO_TWINS_OFF - 1)) | (fast ? GPIO_FAST : 0U) | (twins ? 0U : GPIO_TWINS_OFF);
}

static uint32_t i2c_command(uint32_t command) {
    uint32_t status;
    IO->i2c = command;
    do
        status = IO->i2c;
    while (status & I2C_BUSY);
    return status;
}

static ledtwin_result send_byte(uint32_t byte) {
    uint32_t status = i2c_command(I2C_BYTE | byte << 1 | 1);
    if ((status & I2C_FAULT) || (status >> 1 & 0xff) != byte)
        return LEDTWIN_ERR_BUS;
    return status & 1 ? LEDTWIN_ERR_NACK : LEDTWIN_OK;
}

static ledtwin_result send_address(uint32_t byte) {
    return i2c_command(I2C_START) & I2C_FAULT ? LEDTWIN_ERR_BUS : send_byte(byte);
}

static ledtwin_result transfer(void *context, uint8_t address, const uint8_t *out, size_t out_size,
                               uint8_t *in, size_t in_size) {
    (void)context;
    ledtwin_result result = send_address((uint32_t)address << 1);
    for (size_t i = 0; i < out_size && result == LEDTWIN_OK; i++)
        result = send_byte(out[i]);
    if (in_size && result == LEDTWIN_OK)
        result = send_address((uint32_t)address << 1 | 1);
    for (size_t i = 0; i < in_size && result == LEDTWIN_OK; i++) {
        uint32_t status = i2c_command(I2C_BYTE | 0x1fe | (i + 1 == in_size));
        in[i] = (uint8_t)(status >> 1);
        if (status & I2C_FAULT)
            result = LEDTWIN_ERR_BUS;
    }
    return i2c_command(I2C_STOP) & I2C_FAULT ? LEDTWIN_ERR_BUS : result;
}

static void set_pin(void *context, unsigned pin, bool high) {
    (void)context;
    IO->gpio = (IO->gpio & ~(1U << pin)) | (uint32_t)high << pin;
}

static void delay_us(void *context, uint32_t microseconds) {
    (void)context;
    for (uint32_t start = IO->microseconds; IO->microseconds - start <= microseconds;)
        continue;
}

/* This core takes no interrupts. */
static void critical(void *context, bool enter) {
    (void)context;
    (void)enter;
}

const ledtwin_port platform_port = {NULL, transfer, set_pin, delay_us, critical};
