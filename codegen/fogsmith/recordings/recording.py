"""A recording in physical units, whatever file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Self

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.errors import InputError

Named = tuple[tuple[float, float, str], ...]
"""Stretches with a start and an end in seconds, and a name."""


@dataclass(frozen=True, eq=False)
class Sensor:
    """One device's samples: evenly spaced and finite, but for jumps in time at its gaps."""

    channels: tuple[str, ...]
    """acc_x.. in g, gyro_x.. in deg/s, cell_0.. in N, or electrode names in microvolts."""
    rate_hz: float
    time_s: Floats
    values: Floats
    """A row per sample, a column per channel."""
    cell_xy_mm: Floats | None = None
    """For an insole: each cell's place across and along the foot."""
    gyro_rate_hz: float | None = None
    """The gyroscope's own rate, where it was brought to the accelerometer's."""


@dataclass(frozen=True)
class Origin:
    """Where in a table one sensor's accelerometer or gyroscope was found."""

    sensor: str
    kind: str
    """`acc`, `gyro` or `gravity`; or `free`, for acceleration that still lacks its gravity."""
    file: str
    columns: tuple[str, ...]
    unit: str
    """The unit in the file. Empty until the movement has settled it."""
    stated: bool = False
    """Whether a person gave the unit, not the file."""
    guessed: bool = False
    """Whether neither did, so that it was told from the movement."""

    @property
    def where(self) -> str:
        return f"{self.file}, column {self.columns[0]!r}"


@dataclass(frozen=True, eq=False)
class Recording:
    name: str
    """The file's name without its folder, and after a slash any sheet or part of it."""
    format: str
    sensors: Mapping[str, Sensor]
    """By a site, `insole` or `eeg`, with `left_` or `right_` in front where the side is known."""
    spans: Floats
    """Rows of [start, end) in seconds: the stretches that belong to the experiment."""
    episodes: Floats | None = None
    """Rows of [start, end) in seconds, each inside one span. None when there are no labels."""
    states: Named = ()
    """Start, end and gait state, where the labels tell more than freeze or no freeze."""
    label_step_s: float = 0.0
    """The labels' resolution where it is coarser than a sample. Latency means little then."""
    patient: str = ""
    site: str = "shank"
    """The site to use when a method takes one sensor: the stated one, or else one that is there."""
    side: str = "right"
    """The leg to use when a method takes one sensor and both legs have it."""
    sha256: str = ""
    simulated: bool = False
    notes: tuple[str, ...] = ()
    """What the reader mended, assumed or left out."""
    origins: tuple[Origin, ...] = ()
    other_files: tuple[tuple[str, str], ...] = ()
    """The name and SHA-256 of each label, companion and sidecar file that was read with it."""
    paths: tuple[Path, ...] = ()
    """Every file on disk that was read for it."""
    activities: Named = ()
    """What the wearer was doing, where the file has an `activity` column."""
    label_source: str = ""
    """A sentence on what was taken as the labels: the file, the tier or column, and the words."""
    model_labelled: bool = False
    """Whether the labels are a detector's own proposals, which no rater has changed."""
    clock_zero: datetime | None = None
    """The real time at which the clock reads zero. Without a zone, it is the file's local time."""
    marks: Named = ()
    """What a board marked: its LED's flash, and its button's presses."""
    other_zero_s: float | None = None
    """What the clock reads at the zero of an undated one in the file, such as the time of day."""

    @property
    def key(self) -> object:
        """Equal for two readings of the same samples, whatever the file is called."""
        return self.sha256 or id(self.sensors), self.name.partition("/")[2], self.spans.tobytes()

    @property
    def first_s(self) -> float:
        return min(float(sensor.time_s[0]) for sensor in self.sensors.values())

    @property
    def started(self) -> datetime | None:
        """The real time of the first sample, where the file tells it."""
        return self.clock_at(self.first_s)

    def clock_at(self, time_s: float) -> datetime | None:
        return self.clock_zero and self.clock_zero + timedelta(seconds=round(float(time_s), 4))

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    @property
    def duration_s(self) -> float:
        return float(np.sum(self.spans[:, 1] - self.spans[:, 0]))

    def find(self, sensor: str) -> Sensor | None:
        """The sensor of this name. A bare site also matches either leg, `side` first."""
        for name in (sensor, f"{self.side}_{sensor}", f"right_{sensor}", f"left_{sensor}"):
            if name in self.sensors:
                return self.sensors[name]
        return None

    def sensor(self, name: str) -> Sensor:
        found = self.find(name)
        if found is None:
            raise InputError(
                f"{self.name}: no {name} sensor; it has {', '.join(self.sensors)}. "
                "Say where an unnamed sensor was worn with --site, or add a file with --with"
            )
        return found

    def frozen_at(self, time_s: Floats) -> Flags:
        """The label at each time; False throughout where there are no labels."""
        edges = np.empty(0) if self.episodes is None else self.episodes.ravel()
        return np.asarray(np.searchsorted(edges, time_s, side="right") % 2 == 1)

    def crop(self, start_s: float, end_s: float) -> Self:
        """The same signals, with all time outside [start_s, end_s) outside the experiment."""

        def clip(rows: Floats) -> Floats:
            clipped = np.clip(rows, start_s, end_s)
            return np.asarray(clipped[clipped[:, 1] > clipped[:, 0]])

        def clip_named(rows: Named) -> Named:
            clipped = ((max(start, start_s), min(end, end_s), name) for start, end, name in rows)
            return tuple(row for row in clipped if row[0] < row[1])

        return replace(
            self,
            spans=clip(self.spans),
            episodes=None if self.episodes is None else clip(self.episodes),
            states=clip_named(self.states),
            activities=clip_named(self.activities),
        )
