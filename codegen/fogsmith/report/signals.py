"""A recording's signals with its labels over them, to check by eye that they line up."""

import io
import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import unit_of
from fogsmith.output import StrPath
from fogsmith.recordings.intervals import INSTANT_S
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.spill import pieces

_KINDS = ("png", "svg", "pdf")
# Okabe and Ito's colours, which colour-blind readers can tell apart.
_TRACES = ("#0072b2", "#009e73", "#555555")
_FREEZE, _UNUSED = "#e69f00", "#bbbbbb"
_COLUMNS = 1500
_MOST_CLOSE_UPS = 8
_MARGIN_S = 5.0


def draw_signals(recording: Recording, path: StrPath) -> bytes:
    """Every sensor from end to end, then close-ups of freezes from the first to the last."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _KINDS:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    panels = [
        (name, sensor, unit)
        for name, sensor in recording.sensors.items()
        for unit in dict.fromkeys(map(unit_of, sensor.channels))
    ]
    episodes = np.empty((0, 2)) if recording.episodes is None else recording.episodes
    picks = np.linspace(0, len(episodes) - 1, min(len(episodes), _MOST_CLOSE_UPS)).round()
    rows = len(panels) + math.ceil(len(picks) / 2)
    figure = Figure(figsize=(13, 0.8 + 1.7 * rows), layout="constrained")
    grid = figure.add_gridspec(rows, 2)
    first_s, last_s = recording.spans[0, 0], recording.spans[-1, 1]
    # A Unix time or a time of day would not be readable on the axis.
    zero_s = first_s if abs(first_s) > 10_000 else 0.0
    for row, (name, sensor, unit) in enumerate(panels):
        axes = figure.add_subplot(grid[row, :])
        _panel(axes, recording, sensor, unit, (first_s, last_s), zero_s)
        axes.set_ylabel(f"{name.replace('_', ' ')}\n{unit}")
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8, frameon=False)
    axes.set_xlabel(f"seconds after {zero_s:.3f}" if zero_s else "seconds")
    main = recording.find(recording.site) or panels[0][1]
    unit = unit_of(main.channels[0])
    for at, pick in enumerate(picks.astype(int)):
        axes = figure.add_subplot(grid[len(panels) + at // 2, at % 2])
        start_s, end_s = episodes[pick]
        window = (start_s - _MARGIN_S, min(end_s, start_s + 4 * _MARGIN_S) + _MARGIN_S)
        _panel(axes, recording, main, unit, window, zero_s)
        axes.set_title(f"freeze {pick + 1} of {len(episodes)}", fontsize=9, loc="left")
        axes.set_ylabel(unit)
    labelled = "labelled freeze" if recording.episodes is not None else "freeze (no labels)"
    keys = [Patch(color=_FREEZE, alpha=0.4, label=labelled), Patch(color=_UNUSED, label="not used")]
    figure.legend(handles=keys, loc="outside upper right", ncols=2, frameon=False)
    title = recording.name.encode("latin-1", "backslashreplace").decode("latin-1")
    figure.suptitle("".join(filter(str.isprintable, title)), x=0.01, ha="left", parse_math=False)
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=110)
    return picture.getvalue()


def _panel(
    axes: Axes,
    recording: Recording,
    sensor: Sensor,
    unit: str,
    window_s: tuple[float, float],
    zero_s: float,
) -> None:
    rows = slice(*np.searchsorted(sensor.time_s, np.array(window_s) - INSTANT_S))
    columns = [at for at, channel in enumerate(sensor.channels) if unit_of(channel) == unit]
    times, values = sensor.time_s[rows], sensor.values[rows]
    names = ["all cells"] if unit == "N" else [sensor.channels[at] for at in columns]
    every, parts = max(len(times) // _COLUMNS, 1), []
    for part in pieces(times, values):
        # One row more, so that a gap between two pieces shows.
        part = slice(part.start, part.stop + 1)
        chosen = values[part][:, columns]
        chosen = chosen.sum(axis=1, keepdims=True) if unit == "N" else chosen[:, : len(_TRACES)]
        parts.append(_thinned(times[part] - zero_s, chosen, sensor.rate_hz, every))
    if parts:
        time_s, shown = map(np.concatenate, zip(*parts, strict=True))
        for colour, label, trace in zip(_TRACES, names, shown.T, strict=False):
            axes.plot(time_s, trace, color=colour, linewidth=0.5, alpha=0.8, label=label)
    unused = recording.spans.ravel()[1:-1].reshape(-1, 2)
    for stretches, colour, alpha in ((recording.episodes, _FREEZE, 0.4), (unused, _UNUSED, 0.7)):
        bars = [] if stretches is None else [(a - zero_s, b - a) for a, b in stretches]
        height = axes.get_xaxis_transform()
        axes.broken_barh(bars, (0, 1), transform=height, color=colour, alpha=alpha, linewidth=0)
    axes.set_xlim(window_s[0] - zero_s, window_s[1] - zero_s)
    axes.ticklabel_format(axis="x", useOffset=False, style="plain")
    axes.spines[["top", "right"]].set_visible(False)


def _thinned(time_s: Floats, values: Floats, rate_hz: float, every: int) -> tuple[Floats, Floats]:
    """The lowest and highest of `every` rows, which is a pixel column. Gaps break the line."""
    after_gap = np.flatnonzero(np.diff(time_s) > 1.5 / rate_hz) + 1
    starts = np.union1d(np.arange(0, len(time_s), every), after_gap)
    extremes = [extreme.reduceat(values, starts) for extreme in (np.minimum, np.maximum)]
    breaks = 2 * np.searchsorted(starts, after_gap)
    return (
        np.insert(np.repeat(time_s[starts], 2), breaks, np.nan),
        np.insert(np.hstack(extremes).reshape(-1, values.shape[1]), breaks, np.nan, axis=0),
    )
