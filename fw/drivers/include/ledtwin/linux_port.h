/* A port for Linux's /dev/i2c-N, as on a Raspberry Pi. It has i2c and delay_us but no pins, so pass
 * LEDTWIN_NO_PIN, or add `pin` yourself. */
#ifndef LEDTWIN_LINUX_PORT_H
#define LEDTWIN_LINUX_PORT_H

#include <ledtwin/port.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    ledtwin_port port; /* give its address to the drivers; the struct must not move */
    int descriptor;
} ledtwin_linux_port;

/* Opens a device such as "/dev/i2c-1". On LEDTWIN_ERR_BUS, errno says why. */
ledtwin_result ledtwin_linux_port_open(ledtwin_linux_port *bus, const char *device);

/* Closes the device. */
void ledtwin_linux_port_close(ledtwin_linux_port *bus);

#ifdef __cplusplus
}
#endif

#endif
