#include "app.h"

void print(const char *text) {
    for (; *text; text++) {
        if (*text == '\n')
            platform_put('\r');
        platform_put(*text);
    }
}

void print_decimal(uint32_t value) {
    if (value >= 10)
        print_decimal(value / 10);
    platform_put((char)('0' + value % 10));
}

void print_hex(uint32_t value, unsigned digits) {
    print("0x");
    while (digits--)
        platform_put("0123456789abcdef"[value >> (4 * digits) & 15]);
}
