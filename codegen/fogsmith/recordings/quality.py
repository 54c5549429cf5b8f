"""What is wrong with a recording's signals, and how each sensor was worn."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import ACC, GYRO, Inputs, unit_of
from fogsmith.recordings.counts import Feed, feeds
from fogsmith.recordings.intervals import covered, intersect
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.spill import pieces
from fogsmith.recordings.stuck import stuck_time

# Heel strikes clip now and then at any range; more than this share distorts the features.
SATURATED_SHARE = 0.001
# The freeze band ends at 8 Hz, and resampling is flat to a quarter of the file's rate.
SLOW_HZ = 32.0


@dataclass(frozen=True)
class Mounting:
    up: str
    """The sensor's axis that points most nearly up, with its sign, as in `-x`."""
    tilt_deg: float
    """The angle between that axis and the vertical."""
    gravity_g: float
    """The median size of the acceleration, which is close to 1 in a sound recording."""


def mounting(recording: Recording, sensor: Sensor) -> Mounting | None:
    """From the mean acceleration during the experiment. None without an accelerometer."""
    if not set(ACC) <= set(sensor.channels):
        return None
    every = round(recording.duration_s * sensor.rate_hz) // 200_000 + 1
    columns = [sensor.channels.index(name) for name in ACC]
    parts = [values[::every, columns] for values in _during(recording, sensor)]
    if not parts:
        return None
    acc = np.concatenate(parts, dtype=float)
    mean = acc.mean(axis=0)
    axis = int(np.argmax(np.abs(mean)))
    tilt = np.arctan2(np.linalg.norm(np.delete(mean, axis)), abs(mean[axis]))
    return Mounting(
        up="+-"[int(mean[axis] < 0)] + "xyz"[axis],
        tilt_deg=round(float(np.degrees(tilt)), 1),
        gravity_g=round(float(np.median(np.linalg.norm(acc, axis=1))), 3),
    )


def gaps(recording: Recording, sensor: Sensor) -> Floats:
    """Rows of [start, end): where the sensor has no samples, between the experiment's ends."""
    holes = covered(sensor).ravel()[1:-1].reshape(-1, 2)
    return intersect(holes, np.array([[recording.spans[0, 0], recording.spans[-1, 1]]]))


def signal_warnings(recording: Recording, inputs: Inputs) -> list[str]:
    """Sentences for a clinician about the signals that this detector uses."""
    if not len(recording.spans):
        return []
    warnings = []
    for feed in feeds(recording, inputs):
        faults = [
            _stuck(recording, feed),
            _saturated(recording, feed, inputs),
            _interrupted(recording, feed.sensor),
            _slow(feed.sensor),
        ]
        subject = f"{recording.name}: the {feed.name.replace('_', ' ')} sensor"
        warnings += [f"{subject} {fault}." for fault in faults if fault]
    return warnings


def _during(recording: Recording, sensor: Sensor) -> Iterator[Floats]:
    """The values inside the experiment, in pieces."""
    for first, past in np.searchsorted(sensor.time_s, recording.spans):
        values = sensor.values[first:past]
        yield from (values[part] for part in pieces(values, sensor.time_s))


def _stuck(recording: Recording, feed: Feed) -> str:
    stuck = intersect(stuck_time(feed), recording.spans)
    if not len(stuck):
        return ""
    lengths_s = np.ptp(stuck, axis=1)
    return (
        f"was stuck on one value for {lengths_s.sum():.0f} s in all, longest "
        f"for {lengths_s.max():.1f} s from {stuck[lengths_s.argmax(), 0]:.0f} s. "
        "A freeze may go undetected while it is stuck"
    )


def _saturated(recording: Recording, feed: Feed, inputs: Inputs) -> str:
    limits = 32767 * inputs.per_count[feed.channels]
    clipped, over, rows = np.zeros(len(limits), dtype=bool), 0, 0
    for values in _during(recording, feed.sensor):
        beyond = np.abs(values.T[feed.columns]) > limits[:, None]
        clipped |= beyond.any(axis=1)
        over, rows = over + int(beyond.any(axis=0).sum()), rows + len(values)
    if (share := over / max(rows, 1)) <= SATURATED_SHARE:
        return ""
    names = [inputs.channels[at].name for at in feed.channels]
    ranges = {
        f" of {limits[at]:.0f} {unit_of(names[at])}"
        for at in np.flatnonzero(clipped)
        if names[at] in ACC + GYRO
    }
    return (
        f"went beyond the device's range{' or'.join(sorted(ranges))} for {share:.1%} of the time. "
        "The device is saturated then, and sees less movement than there is"
    )


def _interrupted(recording: Recording, sensor: Sensor) -> str:
    holes = gaps(recording, sensor)
    if not len(holes):
        return ""
    count = "a gap" if len(holes) == 1 else f"{len(holes)} gaps"
    return (
        f"has {count} with no signal, {np.sum(holes[:, 1] - holes[:, 0]):.1f} s in all. "
        "That time is left out, and the detector starts afresh after it"
    )


def _slow(sensor: Sensor) -> str:
    rate_hz = min(sensor.rate_hz, sensor.gyro_rate_hz or sensor.rate_hz)
    if rate_hz >= SLOW_HZ:
        return ""
    part = " with its gyroscope" if rate_hz < sensor.rate_hz else ""
    return (
        f"took only {rate_hz:g} samples a second{part}, so fast trembling is partly lost. "
        "Record at 50 a second or more"
    )
