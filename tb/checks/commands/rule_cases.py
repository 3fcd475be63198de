"""For each rule of the bus, a scenario just inside its limit and one just outside, and what it must say.

The limits are the datasheets'. The times and counts are worked out from the traffic. At the usual 400 kHz
the first START comes at 1.3 us, and the ACK of byte n comes 22.5 n - 0.6 us after its START. A STOP or a
repeated START comes 3.1 us after the last ACK, and the next START 1.3 us after a STOP. In bus(), the START
comes at 7 us, SCL falls at 9 us, and each bit takes 4 us.
"""

from rule_trial import trial
from waveforms import as_scenario, edges


def bus(*words, **timing):
    return as_scenario(edges(*words, **timing))


def pair(rule, text, inside, outside, says):
    """`text` has {} where the two differ. It may be a function of that value."""
    fill = text if callable(text) else lambda value: text.replace("{}", str(value))
    return trial(rule, fill(inside)), trial(rule, fill(outside), says)


def timed(rule, chips, key, least, says, **others):
    return pair(rule, lambda ns: f"{chips};" + bus(**{key: ns}, **others), least, least - 1, says)


def early_sda(ns):
    return f"chip cat9532;bus 100kHz hold={ns}ns;S 60W+ 03+ P"


def stray_pulse(ns):
    steps = edges("S c0 06 %1", low=6000, high=6000)
    return "chip cat9532;" + as_scenario(
        [*steps, (2000, "scl", 1), (ns, "scl", 0), *edges("P", low=6000)[1:]]
    )


RGB = "chip cat3626 en=1;wait 1ms;"

BUS_TIMING = [
    timed("scl-low", "chip cat9532", "low", 1300, "at 9 us, low time is 1.299 us, 1.3 us, 39 times"),
    timed("scl-low", "chip cat3626 en=1", "low", 1200, "at 9 us, 1.199 us, 1.2 us, 39 times"),
    timed("scl-low", "chip cat3626 en=1;chip cat9532", "low", 1300, "at 9 us, 1.299 us, 1.3 us, 39 times"),
    timed("scl-high", "chip cat9532", "high", 600, "at 11 us, high time is 599 ns, 600 ns, 36 times"),
    timed(
        "scl-period",
        "chip cat9532",
        "high",
        1100,
        "at 10.4 us, period is 2.499 us, 2.5 us, 36 times",
        low=1400,
    ),
    timed(
        "data-setup",
        "chip cat9532",
        "setup",
        100,
        "at 10.901 us, data set-up time is 99 ns, 100 ns, 10 times",
    ),
    timed("start-setup", "chip cat9532", "start_setup", 600, "at 83 us, START set-up time is 599 ns, 600 ns"),
    timed(
        "start-hold", "chip cat9532", "start_hold", 600, "at 7 us, START hold time is 599 ns, 600 ns, 3 times"
    ),
    timed(
        "stop-setup",
        "chip cat9532",
        "stop_setup",
        600,
        "at 125 us, STOP set-up time is 599 ns, 600 ns, 2 times",
    ),
    timed("bus-free", "chip cat9532", "free", 1300, "at 126.299 us, free time is 1.299 us, 1.3 us"),
    timed("bus-free", "chip cat3626 en=1", "free", 1200, "at 126.199 us, 1.199 us, 1.2 us"),
    pair("data-hold", early_sda, 0, -1, "at 8.7 us, 1 ns before, 4 times"),
    pair(
        "spike",
        "chip cat9532 revision={};bus 100kHz spikes=100ns;S 60W+ P",
        "e",
        "later",
        "at 11.15 us, SCL, 100 ns, 50 ns, 30 times",
    ),
    pair(
        "spike",
        "chip cat9532 revision=later;bus 100kHz spikes={}ns;S 60W+ P",
        50,
        51,
        "at 11.174 us, 51 ns, 50 ns, 30 times",
    ),
    pair(
        "spike",
        "chip pca9532;bus 100kHz spikes={}ns;S 60W+ P",
        50,
        51,
        "at 11.174 us, 51 ns, 50 ns, 30 times",
    ),
    pair("spike", RGB + "bus 100kHz spikes={}ns;S 66W+ P", 50, 51, "at 1.006474 ms, 51 ns, 50 ns, 30 times"),
    pair(
        "line-noise",
        "chip cat9532;bus 100kHz spikes={}ns;S 60W+ P",
        0,
        1,
        "at 11.199 us, SCL, 1 ns, 100 ns, 30 times",
    ),
    pair("bus-timing", "chip cat9532;bus {}kHz", 400, 401, "violation: this timing"),
    pair("stray-clock", stray_pulse, 2000, 1999, "at 239 us, high for 1.999 us, 6 us"),
    pair(
        "standard-mode",
        lambda ns: "chip cat9532;"
        + bus(low=ns, high=5400, start_setup=4700, start_hold=4000, stop_setup=4000, free=4700),
        4700,
        4699,
        "at 13.7 us, low time is 4.699 us, 4.7 us, 39 times",
    ),
]

BUS_PROTOCOL = [
    pair(
        "read-not-nacked",
        "chip cat9532;S 60W+ 03+ Sr 60R+ 80{} Sr 60W+ P",
        "+ 80-",
        "+",
        "at 96.3 us, a START, 0x60",
    ),
    pair(
        "write-in-read",
        lambda byte: "chip cat9532;" + bus(f"S c0 00 S c1 {byte} P"),
        "ff",
        "fe",
        "at 157 us, 0x60, fe",
    ),
    pair("no-stop", "chip cat9532;S 60W+ 03+ {};wait 1us", "P", "", "violation at 49.2 us: the run ends"),
    pair(
        "scl-stuck",
        "chip cat9532;wait 1ms;set scl 0;wait {}ns",
        35_000_000,
        35_000_001,
        "at 1 ms, SCL is low from 1 ms",
    ),
    pair(
        "sda-stuck",
        "chip cat9532;wait 1ms;set sda 0;wait {}ns",
        35_000_000,
        35_000_001,
        "at 1 ms, SDA is low from 1 ms",
    ),
    pair("after-nack", "chip cat9532;S 60W+ P;S 61W- {} P", "", "00-", "hint at 72 us, 0x61"),
    pair(
        "cut-byte",
        lambda bits: "chip cat9532;" + bus(f"S c0 {bits} P"),
        "03",
        "%00000",
        "at 69 us, a STOP, 5 bits",
    ),
    pair(
        "shared-address",
        "chip cat3626;chip cat9532 address={}",
        "0x65",
        "0x66",
        "at 0 ns, cat3626 and cat9532, 0x66",
    ),
    pair(
        "general-call",
        "chip cat9532;S 60W+ P;S {}W- P",
        "01",
        "00",
        "assumed at 49.5 us: cat9532: the general call",
    ),
    pair(
        "never-addressed",
        "chip cat9532;S 30W- P;{}",
        "S 60W+ P",
        "",
        "at 27.6 us, 0x60 is never, seen: 0x30 (NACK). 0x30 is 0x60 shifted",
    ),
]

BUS_LIMITS = [one for two in BUS_TIMING + BUS_PROTOCOL for one in two]
