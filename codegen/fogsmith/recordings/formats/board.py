"""A dump of a board's flash: the recorder's takes, or the clips before a wearer's marks."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import PurePath

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.flashlog import uf2
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import entries_in
from fogsmith.flashlog.records import Flag, Kind, has_records, records_in
from fogsmith.flashlog.stretches import Stretch, measured_rate_hz, stretches_of
from fogsmith.model.inputs import ACC, ACC_G_PER_COUNT, GYRO, GYRO_DPS_PER_COUNT
from fogsmith.recordings.archives import zip_members
from fogsmith.recordings.assemble import assemble
from fogsmith.recordings.intervals import runs
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.source import Source

TAKES, CLIPS = "board-takes", "board-clips"
FLASH, FREEZE, FALSE_CUE, MISSED_FREEZE = "flash", "freeze", "false cue", "missed freeze"
# All of an RP2040's 16 MiB, as UF2.
_DUMP_BYTES = 32 * 2**20
# The board has no calendar, so each take or clip is put on the next free whole minute.
_SLOT_S, _LEAST_GAP_S = 60, 10
# A wearer has been frozen for at least this long by the time that they hold the button.
_MISSED_S = 3.0

Mark = tuple[float, float, str]


def recognises(source: Source) -> bool:
    if source.head.startswith(uf2.MAGIC) or _suffix(source) == ".uf2":
        return True
    if _suffix(source) != ".bin":
        return False
    try:
        flash = source.content(_DUMP_BYTES)
    except InputError:
        return False
    return has_records(flash) or bool(entries_in(flash, source.name))


def _suffix(source: Source) -> str:
    return PurePath(source.name.partition("/")[0].lower().removesuffix(".gz")).suffix


def flash_behind(recording: Recording) -> bytes:
    """The dump that this module read a recording from."""
    file, name = recording.paths[0], recording.name.partition("/")[0]
    members = (file / each for each in zip_members(file) if each.rpartition("/")[2] == name)
    return _flash_of(Source(next(members, file)))


def _flash_of(source: Source) -> bytes:
    return uf2.flash_in(source.content(_DUMP_BYTES), source.name)


def read(source: Source, options: ReadOptions) -> Recording:
    """Whichever of the two kinds was stored last, unless the name ends in /takes or /clips."""
    flash = _flash_of(source)
    stretches = stretches_of(records_in(flash, source.name))
    takes = [each for each in stretches if each.head.kind is Kind.TAKE]
    # A clip that a power cut left without its end lacks the very thing that was marked.
    clips = [each for each in stretches if Flag.CLIP_END in each.records[-1].flags]
    wanted = source.name.partition("/")[2]
    if wanted not in ("", "takes", "clips"):
        raise InputError(f"{source.name}: a dump has only the parts /takes and /clips")
    takes, clips = [] if wanted == "clips" else takes, [] if wanted == "takes" else clips
    if not takes and not clips:
        raise InputError(
            f"{source.name}: holds no recorded signal. Give a dump of a board that ran the image "
            "from `fogsmith recorder`, or whose wearer marked a cue with its button"
        )
    newest_take, newest_clip = (kind[-1].head.number if kind else 0 for kind in (takes, clips))
    if newest_take > newest_clip:
        notes = [f"left out older clips, which {source.name}/clips gives"] if clips else []
        return _read_takes(source, options, _like_the_last(takes, notes), notes)
    notes = [f"left out older takes, which {source.name}/takes gives"] if takes else []
    entries = entries_in(flash, source.name)
    boots = diary_of(entries).boots if entries else ()
    patients = {boot.model_id: boot.patient for boot in boots}
    patient = patients.get(clips[-1].head.model_id, "")
    own = [clip for clip in clips if patients.get(clip.head.model_id, "") == patient]
    if len(own) < len(clips):
        notes.append(f"left out {len(clips) - len(own)} older clips that are not of this patient")
    return replace(_read_clips(source, options, _like_the_last(own, notes), notes), patient=patient)


def _like_the_last(stretches: list[Stretch], notes: list[str]) -> list[Stretch]:
    kept = [each for each in stretches if each.head.setup == stretches[-1].head.setup]
    if len(kept) < len(stretches):
        notes.append(f"left out {len(stretches) - len(kept)} older pieces at another rate or range")
    return kept


def _read_takes(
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


def _read_clips(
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
