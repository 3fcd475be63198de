/* Blinks LED 0 of a CAT9532 on /dev/i2c-1: a real one, or the twin under `ledtwin exec`. */
#include <ledtwin/cat9532.h>
#include <ledtwin/linux_port.h>
#include <stdio.h>

int main(void) {
    ledtwin_linux_port bus;
    ledtwin_cat9532 chip;
    if (ledtwin_linux_port_open(&bus, "/dev/i2c-1") != LEDTWIN_OK) {
        perror("/dev/i2c-1");
        return 1;
    }
    ledtwin_result result = ledtwin_cat9532_init(&chip, &bus.port, 0x60, LEDTWIN_NO_PIN);
    if (result == LEDTWIN_OK)
        result = ledtwin_cat9532_blink(&chip, 0, 500, 25);
    if (result != LEDTWIN_OK)
        fputs("no CAT9532 answers at 0x60\n", stderr);
    ledtwin_linux_port_close(&bus);
    return result != LEDTWIN_OK;
}
