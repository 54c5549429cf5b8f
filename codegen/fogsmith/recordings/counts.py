"""A recording as the device's IMU would have delivered it: its rate, its int16 counts."""

import math
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Counts, Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO, Inputs
from fogsmith.progress import counted
from fogsmith.recordings.intervals import INSTANT_S, covered, intersect
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.resample import DELAY_PERIODS, resample
from fogsmith.recordings.spill import pieces

# Work in pieces of about this many values, which stay in the processor's cache.
_PIECE_VALUES = 1 << 15


@dataclass(frozen=True, eq=False)
class Segment:
    """A stretch without a gap. The detector starts afresh at each."""

    start_s: float
    rate_hz: float
    counts: Counts
    """A row per sample, a column per channel of the Inputs."""

    @property
    def time_s(self) -> Floats:
        """When each row is known: it uses no sample of the recording that is later."""
        return self.start_s + np.arange(len(self.counts)) / self.rate_hz


@dataclass(frozen=True, eq=False)
class Feed:
    """The columns of one sensor, and the channels of the Inputs that they fill."""

    name: str
    sensor: Sensor
    columns: list[int]
    channels: list[int]


def to_counts(recording: Recording, inputs: Inputs) -> list[Segment]:
    """A segment for each stretch of the experiment in which no needed sensor has a gap."""
    needed = feeds(recording, inputs)
    if not len(recording.spans):
        return []
    stretches = recording.spans
    for feed in needed:
        present = covered(feed.sensor, recording.spans[0, 0], recording.spans[-1, 1])
        stretches = intersect(stretches, present)
    lag_s = delay_s(recording, inputs)
    segments = [_segment(needed, inputs, start, end, lag_s) for start, end in stretches]
    return [segment for segment in segments if segment is not None]


def delay_s(recording: Recording, inputs: Inputs) -> float:
    """How far every channel lags the recording: zero when no rate has to change."""
    rates = [recording.sensor(name).rate_hz for name in inputs.sensors]
    if all(math.isclose(rate, inputs.rate_hz) for rate in rates):
        return 0.0
    return DELAY_PERIODS / min(inputs.rate_hz, *rates)


def feeds(recording: Recording, inputs: Inputs) -> list[Feed]:
    """Finds each input channel in the recording."""
    found = []
    for name in inputs.sensors:
        sensor = recording.sensor(name)
        column = {channel: index for index, channel in enumerate(sensor.channels)}
        wanted = {i: each.name for i, each in enumerate(inputs.channels) if each.sensor == name}
        missing = [channel for channel in wanted.values() if channel not in column]
        if missing:
            raise InputError(
                f"{recording.name}: the {name} sensor has no {_what_is_missing(missing)}"
            )
        found.append(Feed(name, sensor, [column[each] for each in wanted.values()], list(wanted)))
    return found


def _what_is_missing(missing: list[str]) -> str:
    if set(missing) <= set(GYRO):
        return (
            "gyroscope, which this detector needs. Export the gyroscope too, "
            "or use a detector that was trained without one"
        )
    if set(missing) & set(ACC):
        return "accelerometer, which this detector needs. Export the acceleration too"
    more = f" and {len(missing) - 4} more" if len(missing) > 4 else ""
    return f"{', '.join(missing[:4])}{more}, which this detector needs"


def _segment(
    needed: list[Feed], inputs: Inputs, start_s: float, end_s: float, lag_s: float
) -> Segment | None:
    bounds = [start_s - INSTANT_S, end_s - INSTANT_S]
    rows = [slice(*np.searchsorted(feed.sensor.time_s, bounds)) for feed in needed]
    times = [feed.sensor.time_s[part] for feed, part in zip(needed, rows, strict=True)]
    if not all(len(time_s) for time_s in times):
        return None
    first_s = float(max(time_s[0] for time_s in times))
    leads = [(first_s - t[0]) * feed.sensor.rate_hz for feed, t in zip(needed, times, strict=True)]
    # Counted in samples, since a difference of two Unix times is too coarse to count by.
    length = min(
        math.floor((len(time_s) - 1 - lead) * inputs.rate_hz / feed.sensor.rate_hz + 1e-6) + 1
        for feed, time_s, lead in zip(needed, times, leads, strict=True)
    )
    if length < 1:
        return None
    counts = np.empty((length, len(inputs.channels)), dtype=np.int16)
    for feed, part, lead in zip(needed, rows, leads, strict=True):
        values, rate_hz = feed.sensor.values[part], feed.sensor.rate_hz
        per_count = inputs.per_count[feed.channels]
        size = max(_PIECE_VALUES // values.shape[1], 16)
        for piece in counted(pieces(counts, values, size=size), "converting", length // size + 1):
            if lag_s:
                positions = lead + np.arange(piece.start, piece.stop) * (rate_hz / inputs.rate_hz)
                physical = resample(values, positions, rate_hz, inputs.rate_hz, lag_s)
            else:
                physical = values[int(lead + 1e-3) :][piece]
            scaled = np.rint(physical.T[feed.columns] / per_count[:, None])
            counts.T[feed.channels, piece] = np.clip(scaled, -32768, 32767)
    return Segment(first_s, inputs.rate_hz, counts)
