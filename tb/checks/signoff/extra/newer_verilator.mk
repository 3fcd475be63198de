# The shim calls into Verilator's generated code, and the bus-functional models rest on its scheduler. Both change
# between versions, so a newer Verilator builds them afresh.
CHECKS += newer-verilator newer-verilator-bfm
NEWER_BIN := $(abspath $(NEWER)/verilator/bin)
NEWER_SIM = $(MAKE) sim BUILD=$(SIGNOFF)/newer VERILATOR=$(NEWER_BIN)/verilator

$(SIGNOFF)/newer-verilator.row: $(NEWER)/ready
	$(call say,RUN) { $(NEWER_SIM) && $(NEWER_SIM) DUT=rtl/chips/cat4002a.v; } >$(@:.row=.log) 2>&1 || { cat $(@:.row=.log); exit 1; }
	@$(row) 'Scenarios under a newer Verilator' $$(awk '/^[0-9]+ passed, 0 failed/ { sum += $$1 } END { print sum }' $(@:.row=.log)) 89 \
	    "all of them on the built-in RTL, and the CAT4002A's on a plug-in" >$@

# PyPI's build does not ask the compiler for the coroutines that its own scheduler needs.
$(SIGNOFF)/newer-verilator-bfm.row: bfm $(NEWER)/ready
	$(call say,RUN) env -u MAKEFLAGS -u MAKELEVEL PATH="$(NEWER_BIN):$$PATH" CXXFLAGS=-std=gnu++20 LEDTWIN_BUILD=$(BUILD) \
	    $(PYTHON) -B -m pytest -v -p no:cacheprovider tb/checks/commands/test_bfm.py -k verilator >$(@:.row=.log)
	@$(row) 'Bus-functional models under a newer Verilator' $$(grep -c ' PASSED' $(@:.row=.log)) 7 'their tests from make test' >$@
