"""Where a sensor holds one value, which a worn one's noise never allows for long."""

from collections.abc import Iterator

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import GYRO
from fogsmith.recordings.counts import Feed
from fogsmith.recordings.intervals import runs, union
from fogsmith.recordings.recording import Sensor
from fogsmith.recordings.spill import pieces

STUCK_S = 2.0
# A coarse gyroscope may rightly read the same for long, but not while the leg moves this much.
_MOVING_G_RMS = 0.05


def stuck_time(feed: Feed) -> Floats:
    """Rows of [start, end). An insole has none, since in the air it rightly reads a steady zero."""
    if feed.name.endswith("insole"):
        return np.empty((0, 2))
    sensor = feed.sensor
    gyro = [at for at in feed.columns if sensor.channels[at] in GYRO]
    others = [at for at in feed.columns if at not in gyro]
    found = list(_held(sensor, others or gyro))
    for first, last in _held(sensor, gyro) if gyro and others else ():
        acc = sensor.values[first : last : (last - first) // 10_000 + 1, others]
        if acc.var(axis=0).sum() > _MOVING_G_RMS**2:
            found.append((first, last))
    rows = np.array(found, dtype=int).reshape(-1, 2)
    return union(sensor.time_s[rows] + [0, 1 / sensor.rate_hz])


def _held(sensor: Sensor, columns: list[int]) -> Iterator[tuple[int, int]]:
    """The first and the last row of each long run of one value."""
    least, found = STUCK_S * sensor.rate_hz, []
    for part in pieces(sensor.values):
        values = sensor.values[part.start : part.stop + 1]
        same = runs(np.all([values[1:, at] == values[:-1, at] for at in columns], axis=0))
        # The runs at either end may go on in the next piece.
        found += [same[:1] + part.start, same[-1:] + part.start]
        found.append(same[np.ptp(same, axis=1) >= least] + part.start)
    joined = union(np.concatenate(found).astype(float))
    return ((int(first), int(last)) for first, last in joined if last - first >= least)
