# make bench. docs/performance.md has the method.
BENCH := $(BUILD)/bench

$(BENCH)/bare-loop: $(HARNESS) $(call objects,obj,tb/bench/bare_loop.c)
	$(call link,$(HARNESS_LIBS))

# The same RTL and compiler flags, driven in the usual way: two evaluations a clock.
$(BENCH)/two-evaluations.so: tb/shim/pins/cat9532_pins.v $(CHIP_RTL) $(SHIM) $(RUNTIME)
	$(call say,VERILATE) $(VERILATE) cat9532 $(CLK_HZ) -GCLK_HZ=$(CLK_HZ) $(RTL_PATH) tb/shim/internals.vlt $<
