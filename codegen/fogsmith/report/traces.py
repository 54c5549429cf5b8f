"""The signal around an episode, as lines for a page to draw."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import unit_of
from fogsmith.overview.result import Episode
from fogsmith.recordings.recording import Sensor

AROUND_S = 6.0
_WIDTH, _BINS = 1000, 500
_NAMES = {"g": "Acceleration", "deg/s": "Rotation", "N": "Force", "uV": "EEG"}
_SYMBOLS = {"deg/s": "°/s", "uV": "µV"}


@dataclass(frozen=True)
class Line:
    title: str
    path: str
    """An SVG path in a box that is 1000 wide and runs from -100 to 100."""


@dataclass(frozen=True)
class Trace:
    """Places are percentages of the width."""

    episode: Episode
    left: float
    width: float
    ticks: list[tuple[float, str]]
    lines: list[Line]


def trace(sensor: Sensor, episode: Episode) -> Trace:
    """For each kind of signal, the channel that moves most, less its mean."""
    start_s, length_s = episode.start_s - AROUND_S, episode.duration_s + 2 * AROUND_S
    rows = slice(*np.searchsorted(sensor.time_s, [start_s, start_s + length_s]))
    places = _WIDTH * (sensor.time_s[rows] - start_s) / length_s
    gap = 1.5 * _WIDTH / (sensor.rate_hz * length_s)
    units = [unit_of(channel) for channel in sensor.channels]
    lines = []
    for unit in dict.fromkeys(units):
        values = sensor.values[rows][:, [at for at, each in enumerate(units) if each == unit]]
        liveliest = values[:, np.argmax(values.var(axis=0))].astype(float)
        liveliest -= liveliest.mean()
        # A few heel strikes would otherwise flatten the trembling.
        reach = _round_up(float(np.quantile(np.abs(liveliest), 0.99)), (1, 2, 3, 5))
        heights = np.clip(-100 * liveliest / reach, -100, 100)
        title = f"{_NAMES[unit]}, ±{reach:g} {_SYMBOLS.get(unit, unit)}"
        lines.append(Line(title, _path(places, heights, gap)))
    step_s = int(_round_up(length_s / 7, (1, 2, 5)))
    ticks = [
        (round(100 * (AROUND_S + at_s) / length_s, 2), f"{at_s} s")
        for at_s in range(0, int(0.93 * length_s - AROUND_S) + 1, step_s)
    ]
    left, width = (round(100 * part / length_s, 2) for part in (AROUND_S, episode.duration_s))
    return Trace(episode, left, width, ticks, lines)


def _round_up(value: float, steps: Sequence[int]) -> float:
    decade = 10.0 ** np.floor(np.log10(max(value, 0.01)))
    return float(next(step * decade for step in (*steps, 10) if step * decade >= value))


def _path(x: Floats, y: Floats, gap: float) -> str:
    """Keeps the lowest and the highest point of each bin, so that trembling is never smoothed."""
    size, commands = max(len(x) // _BINS, 1), []
    for part in np.split(np.arange(len(x)), np.flatnonzero(np.diff(x) > gap) + 1):
        bins = np.array_split(part, max(len(part) // size, 1))
        kept = np.unique([rows[[y[rows].argmin(), y[rows].argmax()]] for rows in bins])
        commands.append("M" + " ".join(f"{x[at]:.1f},{y[at]:.0f}" for at in kept))
    return "".join(commands)
