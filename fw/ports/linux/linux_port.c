#define _POSIX_C_SOURCE 200809L
#include <ledtwin/linux_port.h>

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static ledtwin_result transfer(void *context, uint8_t address, const uint8_t *out, size_t out_size,
                               uint8_t *in, size_t in_size) {
    const ledtwin_linux_port *bus = context;
    struct i2c_msg messages[] = {{address, 0, (uint16_t)out_size, (uint8_t *)out},
                                 {address, I2C_M_RD, (uint16_t)in_size, in}};
    struct i2c_rdwr_ioctl_data request = {messages, in_size ? 2 : 1};
    if (ioctl(bus->descriptor, I2C_RDWR, &request) >= 0)
        return LEDTWIN_OK;
    /* Adapters differ in which of the two they give for a NACK. */
    return errno == ENXIO || errno == EREMOTEIO ? LEDTWIN_ERR_NACK : LEDTWIN_ERR_BUS;
}

static void delay_us(void *context, uint32_t microseconds) {
    struct timespec left = {(time_t)(microseconds / 1000000),
                            (long)(microseconds % 1000000) * 1000};
    (void)context;
    while (nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
}

ledtwin_result ledtwin_linux_port_open(ledtwin_linux_port *bus, const char *device) {
    if (!bus || !device)
        return LEDTWIN_ERR_ARGUMENT;
    bus->port = (ledtwin_port){.context = bus, .i2c = transfer, .delay_us = delay_us};
    bus->descriptor = open(device, O_RDWR | O_CLOEXEC);
    return bus->descriptor >= 0 ? LEDTWIN_OK : LEDTWIN_ERR_BUS;
}

void ledtwin_linux_port_close(ledtwin_linux_port *bus) {
    if (bus->descriptor >= 0)
        close(bus->descriptor);
    bus->descriptor = -1;
}
