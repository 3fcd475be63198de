# make test: everything is built here, and pytest runs it.
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

# $(call variant,NAME,CFLAGS) makes goals in $(BUILD)/NAME, with the plain build's Verilated objects.
variant = $(MAKE) BUILD=$(BUILD)/$(1) SHIM_BUILD=$(BUILD) LTO= CFLAGS='$(2)'

.PHONY: test test-build test-bitstream test-programs sanitized
sanitized: $(SHIM_OBJECTS) $(FST_OBJECTS)
	@+$(call variant,asan,-O1 -g $(SANITIZE)) $(BUILD)/asan/ledtwin unit-tests

# The bitstream is the longest chain. In one make, each of its steps would queue behind everything else, and the last
# would run alone. So it has a make of its own, which starts once the files that both makes need are there.
test-build: $(RUNTIME) $(FIRMWARE) $(PICORV32) $(BUILD)/cells.v
	@+$(MAKE) test-bitstream test-programs

test-bitstream:
	@+$(MAKE) -s $(BUILD)/icebreaker/soc.board.so

test-programs: all unit-tests sanitized $(SOC_SIM) $(BUILD)/ledtwin-host $(VENV)/fusesoc/ready \
    $(BUILD)/icestick/cat9532.board.so $(DRIVER_SOURCES:fw/drivers/%.c=$(BUILD)/fw/%.driver.o)

test: test-build
	@env -u MAKEFLAGS -u MAKELEVEL LEDTWIN_BUILD=$(BUILD) PICORV32=$(PICORV32) $(PYTHON) -B -m pytest -q -n auto --dist loadgroup \
	    -p no:cacheprovider tb/checks/commands $(if $(K),-k '$(K)')
