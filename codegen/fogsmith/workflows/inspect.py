"""`fogsmith inspect`."""

from datetime import datetime

import numpy as np
from msgspec import Struct

from fogsmith.arrays import Floats
from fogsmith.model.inputs import ACC, GYRO, Imu, Inputs, unit_of
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.quality import Mounting, gaps, mounting, signal_warnings
from fogsmith.recordings.recording import Origin, Recording
from fogsmith.workflows.recordings import Recordings, read_one

Stretch = tuple[float, float]


class SensorSummary(Struct, frozen=True):
    name: str
    channels: tuple[str, ...]
    units: tuple[str, ...]
    """Of each channel as fogsmith holds it. `origins` has the units in the file."""
    rate_hz: float
    samples: int
    mounting: Mounting | None
    gaps: list[Stretch]
    origins: list[Origin]


class Inspection(Struct, frozen=True):
    """What was read. Times are seconds on the recording's clock."""

    name: str
    format: str
    patient: str
    rate_hz: float
    """Of the sensor that a detector would use; `gaps` are that sensor's too."""
    duration_s: float
    """Without gaps and time outside the experiment."""
    sensors: list[SensorSummary]
    spans: list[Stretch]
    gaps: list[Stretch]
    episodes: list[Stretch] | None
    """None when the recording has no labels."""
    frozen_s: float | None
    label_step_s: float
    notes: tuple[str, ...]
    warnings: list[str]
    label_source: str
    """What was taken as the labels, as a sentence. Empty when there are none."""
    model_labelled: bool
    started: datetime | None
    """The real time of the first sample, where the file tells it."""


def inspect(
    recording: Recordings, plot: StrPath | None = None, *, reading: ReadOptions | None = None
) -> Inspection:
    """Reads a recording and says what was understood. `plot` is a .png, .svg or .pdf to draw."""
    read = read_one(recording, reading, silent)
    refuse_overwrite(plot, [read])
    if plot is not None:
        from fogsmith.report.signals import draw_signals

        write_file(plot, draw_signals(read, plot))
    main = read.find(read.site) or next(iter(read.sensors.values()))
    return Inspection(
        name=read.name,
        format=read.format,
        patient=read.patient,
        rate_hz=main.rate_hz,
        duration_s=round(read.duration_s, 4),
        sensors=[_summary(read, name) for name in read.sensors],
        spans=_stretches(read.spans),
        gaps=_stretches(gaps(read, main)),
        episodes=None if read.episodes is None else _stretches(read.episodes),
        frozen_s=None if read.episodes is None else round(float(np.diff(read.episodes).sum()), 4),
        label_step_s=read.label_step_s,
        notes=read.notes,
        warnings=_warnings(read),
        label_source=read.label_source,
        model_labelled=read.model_labelled,
        started=read.started,
    )


def _summary(recording: Recording, name: str) -> SensorSummary:
    sensor = recording.sensors[name]
    return SensorSummary(
        name=name,
        channels=sensor.channels,
        units=tuple(map(unit_of, sensor.channels)),
        rate_hz=sensor.rate_hz,
        samples=len(sensor.time_s),
        mounting=mounting(recording, sensor),
        gaps=_stretches(gaps(recording, sensor)),
        origins=[origin for origin in recording.origins if origin.sensor == name],
    )


def _stretches(rows: Floats) -> list[Stretch]:
    return [(round(start, 4), round(end, 4)) for start, end in rows.tolist()]


def _warnings(recording: Recording) -> list[str]:
    """For a device at the default ranges, on each IMU."""
    channels = [
        channel
        for name, sensor in recording.sensors.items()
        if set(ACC) <= set(sensor.channels)
        for channel in Imu().channels(name, gyro=set(GYRO) <= set(sensor.channels))
    ]
    return signal_warnings(recording, Inputs(1, tuple(channels)))
