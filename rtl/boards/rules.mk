# Bitstreams: $(BUILD)/BOARD/IMAGE.bin.
BOARD ?= icebreaker
IMAGE ?= soc
PROGRAMMER ?= iceprog
BOARDS := icebreaker upduino icestick hx8k
SOC_BOARDS := icebreaker upduino hx8k

DEVICE_icebreaker := --up5k --package sg48
DEVICE_upduino := --up5k --package sg48
DEVICE_icestick := --hx1k --package tq144
DEVICE_hx8k := --hx8k --package ct256
iceprog_upduino := -d i:0x0403:0x6014
openFPGALoader_icebreaker := -b ice40_generic
openFPGALoader_upduino := -b ice40_generic -c ft232
openFPGALoader_icestick := -b ice40_generic
openFPGALoader_hx8k := -b ice40_generic

ifneq ($(filter bitstream bitsim flash,$(MAKECMDGOALS)),)
$(if $(filter-out 1,$(words $(BOARD) ) $(words $(filter $(BOARD),$(BOARDS)))),$(error Unknown BOARD '$(BOARD)'; choose from: $(BOARDS)))
$(if $(filter-out 1,$(words $(IMAGE) ) $(words $(filter $(IMAGE),soc $(PARTS)))),$(error Unknown IMAGE '$(IMAGE)'; choose from: soc $(PARTS)))
$(if $(filter icestick/soc,$(BOARD)/$(IMAGE)),$(error The SoC does not fit the iCEstick's 1,280 logic cells. It takes one chip: IMAGE=cat9532, for example))
endif

# Mapping with the UP5K's delays, the slowest of the family, gains a third in clock rate.
SYNTH := synth_ice40 -abc9 -device u
BOARD_RTL := $(wildcard rtl/boards/ledtwin_*.v)
BITSTREAM := $(BUILD)/$(BOARD)/$(IMAGE).bin
PLACEHOLDER := $(BUILD)/fw/placeholder.hex

.PHONY: bitstream flash
bitstream: $(BITSTREAM)
	@echo "$<: $$(rtl/boards/summary.sh $(<:.bin=.log))"

flash: $(BITSTREAM)
	@rtl/boards/flash.sh '$(PROGRAMMER)' $($(PROGRAMMER)_$(BOARD)) $<

# The SoC is routed round random RAM contents, which icebram can then find and replace.
$(PLACEHOLDER):
	$(call say,ICEBRAM) icebram -g -s 1 32 $(RAM_WORDS) >$@

$(BUILD)/%/soc.json: rtl/boards/%_soc.v $(SOC_RTL) $(BOARD_RTL) $(PICORV32) $(PLACEHOLDER)
	$(call say,YOSYS) yosys -q -l $(@:.json=.yosys.log) -p 'read_verilog -defer $(filter %.v,$^)' \
	    -p 'chparam -set FIRMWARE "$(PLACEHOLDER)" $*_soc; synth_ice40 -top $*_soc -json $@'

# Any warning is an error here, and so is a latch.
$(BUILD)/stand-ins/%.json: rtl/boards/%_stand_in.v $(CHIP_RTL) $(filter-out %_soc_board.v,$(BOARD_RTL))
	$(call say,YOSYS) yosys -q -e . -p 'read_verilog $^; $(SYNTH) -top $*_stand_in -run :flatten' \
	    -p 'select -assert-none t:$$*latch*; $(SYNTH) -top $*_stand_in -run flatten: -json $@'

# nextpnr fails on a pin with no constraint, and on missed timing.
route = $(call say,NEXTPNR) nextpnr-ice40 -q $(DEVICE_$(notdir $(@D))) --freq $(1) --seed 1 --json $< \
    --pcf $(filter %.pcf,$^) --log $(2) --asc $@

$(BUILD)/%/soc.routed: $(BUILD)/%/soc.json constraints/%.pcf
	$(call route,20,$(@D)/soc.log)

$(BUILD)/%/soc.asc: $(BUILD)/%/soc.routed $(FIRMWARE)
	$(call say,ICEBRAM) icebram $(PLACEHOLDER) $(FIRMWARE) <$< >$@

.SECONDEXPANSION:
$(foreach board,$(BOARDS),$(PARTS:%=$(BUILD)/$(board)/%.asc)): $(BUILD)/%.asc: $(BUILD)/stand-ins/$$(*F).json constraints/$$(*D).pcf
	$(call route,12,$(@:.asc=.log))

$(BUILD)/%.bin: $(BUILD)/%.asc
	$(call say,ICEPACK) icepack $< $@
