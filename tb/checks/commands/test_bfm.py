"""The bus-functional models in a user's testbench. bfm_signoff.py has the slower builds."""

import os
import re
import shlex
from pathlib import Path

import pytest
from conftest import BUILD, ENVIRONMENT, ROOT, fusesoc, run, write

EXAMPLES = ROOT / "tb/harness/bfm/examples"
ON_PATH = {**ENVIRONMENT, "PATH": f"{BUILD}:{os.environ['PATH']}", "PYTHONDONTWRITEBYTECODE": "1"}
UNITS = {
    "1ns/1ps": 1,
    "1ps/1ps": 1000,
    "1fs/1fs": 1e6,
    "10ns/10ns": 0.1,
    "1us/1ns": 0.001,
    "1s/1ps": 1e-9,
    "": 1,
}


def flags(tool):
    return shlex.split(run(BUILD / "ledtwin", "flags", tool).stdout)


def build(simulator, folder, timescale="1ns/1ps", text=None):
    """Builds a testbench, and gives a function that runs it."""
    head = f"`timescale {timescale}\n" if timescale else ""
    text = text or (Path(__file__).parent / "bfm_bench.sv").read_text()
    source = write(folder / "tb.sv", f"{head}`define NS {UNITS[timescale]}\n{text}")
    if simulator == "icarus":
        run("iverilog", "-g2012", *flags("iverilog"), "-o", folder / "tb", source)
        command = ["vvp", *flags("vvp"), folder / "tb"]
    else:
        quick = ["--unroll-count", "1", "--output-split", "0", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
        run("verilator", "--binary", *flags("verilator"), *quick, "--Mdir", folder / "obj", source)
        command = [folder / "obj/Vtb"]
    return lambda *words, status=0: run("sh", "-c", '"$@" 2>&1', "sh", *command, *words, status=status).stdout


@pytest.fixture(scope="module")
def icarus(tmp_path_factory):
    return build("icarus", tmp_path_factory.mktemp("icarus"))


@pytest.fixture(
    scope="module", params=["icarus", pytest.param("verilator", marks=pytest.mark.xdist_group("bfm"))]
)
def bench(request, tmp_path_factory):
    # A unit that is not the models' own is the harder case.
    return build(request.param, tmp_path_factory.mktemp(request.param), "1us/1ns")


def check_every_part(printed):
    for line in (
        "read fd\nread ff\n",
        "pins ffff fffe 111110 11000 0000 00\n",
        "period 6571 us\n",
        "after reset ffff\n",
        "counts 0 0 0\n",
    ):
        assert line in printed
    # 16 pulses leave 15 of 31 steps of the 20 mA that 3.74k sets.
    microamps = [int(word) for word in re.search(r"microamps (.*)", printed)[1].split()]
    assert microamps == pytest.approx([5000, 20000, 20000 * 15 / 31], rel=0.01)
    assert sorted(re.findall(r"^PASS tb\.(\w+):", printed, re.M)) == ["other", "u", "v", "w", "x", "y"]
    assert re.search(r"leda1 +on +100.00 % +- +20 mA", printed)
    assert "warning" not in printed


def test_every_part_works(bench):
    check_every_part(bench("+all"))


@pytest.mark.parametrize("timescale", UNITS)
def test_any_timescale_gives_the_same_times(tmp_path, timescale):
    simulate = build("icarus", tmp_path, timescale)
    check_every_part(simulate("+all"))
    assert "at 25.9 us: SCL's low time is 1.25 us" in simulate("+half")


def test_warnings_come_as_they_happen_and_are_counted(bench):
    printed = bench("+half")
    warning = (
        "tb.u: warning: violation at 25.9 us: SCL's low time is 1.25 us; the minimum is 1.3 us [scl-low]\n"
    )
    # The CAT3626 takes 1.2 us, and the other CAT9532 allows the rule.
    assert printed.index(warning) < printed.index("counts 27 27 0\n")
    assert printed.count("warning:") == 1


def test_strict_ends_the_run_at_the_first_violation(bench):
    printed = bench("+half", "+ledtwin_strict", status=1)
    assert re.search(r"FAIL tb.u: .* 27.\d+ us, .* scl-low", printed)
    assert "STOPPED tb.v" in printed
    assert printed.count("warning:") == 1
    assert "counts" not in printed


def test_a_denied_rule_ends_the_run(bench):
    printed = bench("+short", status=1)
    assert "FAIL tb.w:" in printed
    assert "tb.x: warning: violation at 24 us: cat4002a: EN/DIM is low for 170 ns" in printed
    assert "counts" not in printed


def test_what_only_the_end_shows_still_fails(bench):
    assert "[no-stop]" in bench("+open", "+ledtwin_strict", status=1)
    assert "[stop-setup]" in bench("+hasty", "+ledtwin_strict", status=1)


def test_a_controller_that_drives_sda_high_is_caught(bench):
    assert re.search(r"tb.u: warning: .* \[contention\]", bench("+push"))


def test_a_corner_changes_the_chip(bench):
    assert "dark 0000 11\n" in bench("+dark")


def test_a_glitch_of_no_length_is_none(icarus):
    assert "counts 0 0 0" in icarus("+glitch")


def test_a_pin_that_loses_its_level_is_caught(icarus):
    printed = icarus("+undefined")
    assert "tb.other: warning: assumed at 24 us: an address pin is x" in printed
    assert "counts 0 0 1" in printed


def test_a_pin_that_never_has_a_level_is_caught(tmp_path):
    text = "module tb; reg pin; cat4004a_bfm #(.STRICT(1)) u (.en_dim(pin)); initial #999 $finish; endmodule"
    assert "en_dim is x" in build("icarus", tmp_path, text=text)(status=1)


def test_a_controller_that_reaches_no_chip_fails_but_may_leave_one_alone(icarus):
    assert "[nothing-compared]" in icarus("+astray", "+ledtwin_strict", status=1)
    printed = icarus("+one", "+ledtwin_strict")
    assert sorted(re.findall(r"^PASS tb\.(\w+).*never answered", printed, re.M)) == ["other", "v"]


def test_idle_chips_let_a_simulation_run_out(icarus):
    assert "but there was no transfer on its bus" in icarus("+quiet")


@pytest.mark.parametrize(
    ("parameter", "message"),
    [
        ('SPEC("vin=banana")', "SPEC: "),
        ('SPEC("corner=none-such")', "none-such"),
        ('SPEC("address=0x62")', "set by the module's ports"),
        ('SPEC("cm9132")', "this module is a cat9532, not a cm9132"),
        ('DENY("scl-lo")', "scl-low"),
    ],
)
def test_a_bad_parameter_is_refused(tmp_path, parameter, message):
    printed = build("icarus", tmp_path, text=f"module tb; cat9532_bfm #(.{parameter}) u (); endmodule")(
        status=2
    )
    assert printed.startswith("ledtwin: tb.u: ")
    assert message in printed


def test_flags_from_an_installed_copy():
    prefix = Path("my prefix").resolve()
    run("install", "-Dt", prefix / "bin", BUILD / "ledtwin")
    assert "is not in" in run(prefix / "bin/ledtwin", "flags", "vvp", status=2).stderr
    run("make", "-C", ROOT, "-o", "all", "install", f"BUILD={BUILD}", f"PREFIX={prefix}")
    script = """
        eval iverilog "$(bin/ledtwin flags iverilog)" -y $0/rtl/core -y $0/rtl/soc $0/tb/harness/bfm/examples/*.v
        eval vvp "$(bin/ledtwin flags vvp)" a.out
    """
    assert "PASS controller_tb" in run("bash", "-ec", script, "share/ledtwin", cwd=prefix).stdout
    words = shlex.split(run(prefix / "bin/ledtwin", "flags", "verilator").stdout)
    assert Path(words[-1]).is_file()
    assert Path(words[-1]).is_relative_to(prefix)


def test_flags_for_an_unknown_simulator(ledtwin):
    assert "replay" in ledtwin("flags", "ghdl", status=2).stderr


def cocotb(simulator):
    venv = BUILD / "venv/cocotb"
    environment = {**ON_PATH, "PATH": f"{venv}/bin:{ON_PATH['PATH']}", "VIRTUAL_ENV": str(venv)}
    printed = run(venv / "bin/python", EXAMPLES / "controller_cocotb.py", simulator, env=environment).stdout
    assert "TESTS=1 PASS=1" in printed
    assert re.search(r"PASS \S*leds: .*\n.*\n  led0 +on", printed)


def test_cocotb():
    cocotb("icarus")


def check_fusesoc(target):
    assert "PASS controller_tb.board.leds" in fusesoc(target, env=ON_PATH).stdout


def test_fusesoc():
    check_fusesoc("sim")
