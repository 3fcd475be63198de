"""The Verilator builds of the bus-functional models that are too slow for `make test`. `make signoff` runs them."""

import pytest
from test_bfm import build, check_every_part, check_fusesoc, cocotb


@pytest.mark.parametrize("timescale", ["1ps/1ps", "10ns/10ns", ""])
def test_timescale(tmp_path, timescale):
    simulate = build("verilator", tmp_path, timescale)
    check_every_part(simulate("+all"))
    assert "at 25.9 us: SCL's low time is 1.25 us" in simulate("+half")


def test_cocotb():
    cocotb("verilator")


def test_fusesoc():
    check_fusesoc("sim_verilator")
