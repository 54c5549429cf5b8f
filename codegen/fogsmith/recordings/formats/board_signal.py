"""A board's takes or clips, placed on one clock, with their marks."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.flashlog.records import Flag, Kind
from fogsmith.flashlog.stretches import Stretch, measured_rate_hz
from fogsmith.model.inputs import ACC, ACC_G_PER_COUNT, GYRO, GYRO_DPS_PER_COUNT
from fogsmith.recordings.assemble import assemble
from fogsmith.recordings.intervals import runs
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.source import Source

TAKES, CLIPS = "board-takes", "board-clips"
FLASH, FREEZE, FALSE_CUE, MISSED_FREEZE = "flash", "freeze", "false cue", "missed freeze"
# The board has no calendar, so each take or clip is put on the next free whole minute.
_SLOT_S, _LEAST_GAP_S = 60, 10
# A wearer has been frozen for at least this long by the time that they hold the button.
_MISSED_S = 3.0

Mark = tuple[float, float, str]


def read_takes(
    source: Source, options: ReadOptions, takes: list[Stretch], notes: list[str]
) -> Recording:
    rate_hz = measured_rate_hz(takes)
    if rate_hz != takes[0].head.setup.rate_hz:
        notes.append(f"by the board's crystal, its IMU ran at {rate_hz:.3f} Hz")
    times = _placed(takes, rate_hz)
    marks: list[Mark] = []
    placed = zip(takes, times, strict=True)
    for number, group in groupby(placed, key=lambda pair: pair[0].head.number):
        pieces = list(group)
        flashes = [mark for it in pieces for mark in _marks(*it, rate_hz, Flag.FLASH, FLASH)]
        freezes = [mark for it in pieces for mark in _marks(*it, rate_hz, Flag.BUTTON, FREEZE)]
        marks += flashes + freezes
        notes.append(_take_note(number, pieces, flashes, freezes))
    marked = np.array([mark[:2] for mark in marks if mark[2] == FREEZE])
    episodes = marked if len(marked) else None
    sensors = _sensors(options, takes, times, rate_hz)
    labels = f"The labels are the times for which the button was held, in {source.name}."
    return replace(
        assemble(source, TAKES, sensors, notes, episodes=episodes),
        marks=tuple(sorted(marks)),
        label_source=labels if len(marked) else "",
    )


def _take_note(
    number: int, pieces: list[tuple[Stretch, Floats]], flashes: list[Mark], freezes: list[Mark]
) -> str:
    facts = [f"take {number} runs from {pieces[0][1][0]:.2f} to {pieces[-1][1][-1]:.2f} s"]
    facts.append(f"its LED lights at {flashes[0][0]:.2f} s" if flashes else "its flash is lost")
    facts.append(f"freezes marked with the button: {len(freezes)}")
    if len(pieces) > 1:
        facts.append(f"gaps from faults or damage: {len(pieces) - 1}")
    if Flag.BUTTON in pieces[-1][0].records[-1].flags:
        facts.append("the button was still down at its end")
    return "; ".join(facts)


def read_clips(
    source: Source, options: ReadOptions, clips: list[Stretch], notes: list[str]
) -> Recording:
    rate_hz = float(clips[0].head.setup.rate_hz)
    times = _placed(clips, rate_hz)
    marks = []
    for clip, time_s in zip(clips, times, strict=True):
        end_s = float(time_s[-1]) + 1 / rate_hz
        last_seconds = (max(end_s - _MISSED_S, float(time_s[0])), end_s)
        if clip.head.kind is Kind.MISSED_FREEZE:
            marks.append((*last_seconds, MISSED_FREEZE))
        else:
            # A press in the instant after a cue's start comes before any sample of it.
            cues = _marks(clip, time_s, rate_hz, Flag.CUE, FALSE_CUE)
            marks.append(cues[-1] if cues else (*last_seconds, FALSE_CUE))
    missed = np.array([mark[:2] for mark in marks if mark[2] == MISSED_FREEZE]).reshape(-1, 2)
    notes.append(f"clips: {len(marks)}, with {len(missed)} of missed freezes")
    return replace(
        assemble(source, CLIPS, _sensors(options, clips, times, rate_hz), notes, episodes=missed),
        marks=tuple(marks),
        label_source=f"The labels are the wearer's own marks, in {source.name}.",
    )


def _placed(stretches: Sequence[Stretch], rate_hz: float) -> list[Floats]:
    """Each sample's time. The first is at 0, and a gap within a take keeps its length."""
    times = [np.arange(len(stretches[0].counts)) / rate_hz]
    for earlier, later in pairwise(stretches):
        end_s = times[-1][-1]
        if later.head.number == earlier.head.number:
            start_s = times[-1][0] + later.head.time_s - earlier.head.time_s
            start_s = max(start_s, end_s + 2 / rate_hz)
        else:
            start_s = _SLOT_S * math.ceil((end_s + _LEAST_GAP_S) / _SLOT_S)
        times.append(start_s + np.arange(len(later.counts)) / rate_hz)
    return times


def _marks(stretch: Stretch, time_s: Floats, rate_hz: float, flag: Flag, kind: str) -> list[Mark]:
    return [
        (float(time_s[first]), float(time_s[past - 1]) + 1 / rate_hz, kind)
        for first, past in runs(stretch.flagged(flag))
    ]


def _sensors(
    options: ReadOptions, stretches: Sequence[Stretch], times: Sequence[Floats], rate_hz: float
) -> dict[str, Sensor]:
    setup = stretches[0].head.setup
    per_count = dict.fromkeys(ACC, ACC_G_PER_COUNT[setup.acc_range_g])
    if setup.gyro_range_dps:
        per_count |= dict.fromkeys(GYRO, GYRO_DPS_PER_COUNT[setup.gyro_range_dps])
    values = np.concatenate([each.counts for each in stretches]) * np.array([*per_count.values()])
    sensor = Sensor(tuple(per_count), rate_hz, np.concatenate(times), values)
    return {options.site or "shank": sensor}
