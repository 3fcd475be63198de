# The drivers, and the firmware for the soft core.
DRIVER_SOURCES := $(wildcard fw/drivers/*.c)
DRIVER_INCLUDES := -Ifw/drivers/include
APP_SOURCES := $(wildcard fw/app/*.c)
$(BUILD)/obj/fw/%.o $(BUILD)/pic/fw/%.o: INCLUDES = $(DRIVER_INCLUDES) -Ifw/app

RISCV ?= riscv64-unknown-elf-
# Plain rv32i: with _zicsr added, Debian's compiler picks its 64-bit libgcc.
RISCV_FLAGS := -march=rv32i -mabi=ilp32 -std=c11 -Os -ffreestanding -nostdlib -ffunction-sections \
    -fdata-sections $(WARNINGS) $(DRIVER_INCLUDES) -Ifw/app
RAM_WORDS := 3072
FIRMWARE := $(BUILD)/fw/firmware.hex
FIRMWARE_SOURCES := fw/ports/soc/start.S fw/ports/soc/platform.c $(APP_SOURCES) $(DRIVER_SOURCES)
FIRMWARE_HEADERS := $(wildcard fw/app/*.h fw/drivers/include/ledtwin/*.h)

.PHONY: firmware
firmware: $(FIRMWARE)

$(BUILD)/fw/firmware.elf: $(FIRMWARE_SOURCES) $(FIRMWARE_HEADERS) fw/ports/soc/link.ld
	$(call say,RISCV) $(RISCV)gcc $(RISCV_FLAGS) -flto -Wl,--gc-sections,--defsym=RAM_BYTES=4*$(RAM_WORDS) \
	    -T fw/ports/soc/link.ld $(FIRMWARE_SOURCES) -lgcc -o $@

$(FIRMWARE): $(BUILD)/fw/firmware.elf
	$(call say,HEX) $(RISCV)objcopy -O binary $< $(@:.hex=.raw) && truncate -s $$((4 * $(RAM_WORDS))) $(@:.hex=.raw) && \
	    od -An -v -w4 -tx4 --endian=little $(@:.hex=.raw) | tr -d ' ' >$@

# One driver with the library routines that it calls, to show its size.
$(BUILD)/fw/%.driver.o: fw/drivers/%.c $(FIRMWARE_HEADERS)
	$(call say,RISCV) $(RISCV)gcc $(RISCV_FLAGS) -Wl,-e,0,--no-warn-rwx-segments $< -lgcc -o $@
