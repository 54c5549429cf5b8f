"""Holds what an emulated board did on its pins to what it said on its UART."""

import re

import numpy as np

from fogsmith.arrays import Counts, Ints
from fogsmith.flashlog.faults import AXIS_STUCK, STORE_FULL, describe_fault
from fogsmith_sim.boards.trace import Line, Trace
from fogsmith_sim.errors import RunError

_DECISION = re.compile(r"D,(\d+),(-?\d+),([01]),([01]),(\d+)")
_BY_BUTTON = ("W,1", "W,2")
_STUCK = ("W,3", f"F,{AXIS_STUCK}")
_STUCK_AFTER_S = 2
# How long after its line the last pulse of each buzz starts.
_BUZZES_S = {"A,1": 0.05, "A,2": 1.65}
_FIRST_BEAT_S = 0.005


def reported_rows(
    trace: Trace, counts: Counts, rate_hz: float, *, recorder: bool, pressed: bool
) -> Ints:
    """A row per decision: its last sample's index, score, freeze, cue and state.

    The board may withhold a cue only for the button, or where `counts` look like a stuck sensor.
    """
    rows = []
    withheld = recorder
    buzzes_s = dict(_BUZZES_S)
    allowed = {"W,0", *_BUZZES_S, *(_BY_BUTTON if pressed else ())}
    if recorder:
        allowed = {f"F,{STORE_FULL}"}
    if _has_constant_channel(counts, round(_STUCK_AFTER_S * rate_hz)):
        allowed |= {*_STUCK, "A,3"}
        buzzes_s["A,3"] = 3.25
    for line in trace.lines[2:]:
        if fields := _DECISION.fullmatch(line.text):
            samples, score, freeze, cue, state = map(int, fields.groups())
            if trace.is_high("trigger", line.time_s) != (cue and not withheld):
                raise RunError(f"the trigger pin and the UART disagree at sample {samples}")
            if samples <= len(counts):
                rows.append((samples - 1, score, freeze, cue, state))
        elif line.text.startswith("W,") and line.text in allowed:
            withheld = recorder or line.text != "W,0"
        elif line.text not in allowed and line.time_s < trace.silent_from_s:
            raise RunError(f"{meaning(line.text)}, {line.time_s:.2f} s after power-on")
    buzzes = [
        (it.time_s, it.time_s + buzzes_s[it.text]) for it in trace.lines if it.text in buzzes_s
    ]
    _check_rhythm(trace, [] if recorder else buzzes)
    return np.array(rows, dtype=np.int64).reshape(-1, 5)


def meaning(text: str) -> str:
    if text.startswith("F,") and text[2:].isdecimal():
        return f"the firmware reports fault {text[2:]}: {describe_fault(int(text[2:]))}"
    restarted = text.startswith(("B,", "R,"))
    return "the firmware restarted" if restarted else f"the firmware sent {text!r}"


def fault_lines(trace: Trace, number: int) -> list[Line]:
    return [line for line in trace.lines if line.text == f"F,{number}"]


def _has_constant_channel(counts: Counts, samples: int) -> bool:
    changes = (np.flatnonzero(np.diff(column)) for column in counts.T)
    return any(np.diff(at, prepend=-1, append=len(counts) - 1).max() >= samples for at in changes)


def _check_rhythm(trace: Trace, buzzes_s: list[tuple[float, float]]) -> None:
    """But for a buzz, the cue pin beats only while the trigger pin is high, and starts with it."""
    for start_s, end_s in trace.pulses("cue"):
        in_cue = trace.is_high("trigger", start_s) and trace.is_high("trigger", end_s - 1e-7)
        if not in_cue and not any(first <= start_s <= last for first, last in buzzes_s):
            raise RunError(f"the cue pin is high without a cue, {start_s:.2f} s after power-on")
    starts_s = np.array([*trace.edges_s["cue"][::2], np.inf])
    for start_s, _ in trace.pulses("trigger"):
        if starts_s[np.searchsorted(starts_s, start_s)] > start_s + _FIRST_BEAT_S:
            raise RunError(f"the cue pin misses a cue, {start_s:.2f} s after power-on")
