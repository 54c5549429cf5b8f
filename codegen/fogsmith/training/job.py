"""What a method's trainer is asked for, and what it returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import msgspec
import numpy as np

from fogsmith.arrays import Flags
from fogsmith.errors import InputError, NothingToLearnError
from fogsmith.methods import DEFAULT_METHOD
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import ACC, GYRO, Data, Imu, Inputs
from fogsmith.model.model import DEFAULT_LEVEL, Model
from fogsmith.progress import Progress, silent
from fogsmith.recordings.recording import Recording

DEFAULT_RATE_HZ = 52.0
T = TypeVar("T", bound=Data)


@dataclass(frozen=True, kw_only=True)
class Job:
    method: str = DEFAULT_METHOD
    site: str = "shank"
    imu: Imu = field(default_factory=Imu)
    gyro: bool = True
    """False ignores a gyroscope that the recordings have."""
    options: Mapping[str, str] = field(default_factory=dict)
    """The method's own, from --option."""
    cue_settings: Mapping[str, Any] = field(default_factory=dict)
    """The parts of the cue logic that the user fixed."""
    clips: tuple[Recording, ...] = ()
    """What the wearer marked on the board. They are learned from, and never tested on."""
    personal: bool = True
    """The recordings are of the one patient who will wear the detector."""
    held_out: tuple[Recording, ...] = ()
    """What the detector will be judged on. Only so that a trainer can avoid a shipped model
    that has seen these patients: nothing may be learned from it."""
    inner_fold: bool = False
    """The fit only scores held-out time for another one, so it is made from however little."""
    progress: Progress = silent

    def inputs(self, recordings: Sequence[Recording], *, gyro: bool) -> Inputs:
        """One IMU at the job's site; with its gyroscope if wanted and if every recording has it."""
        sensors = [recording.sensor(self.site) for recording in recordings]
        gyro = gyro and self.gyro and all(set(GYRO) <= set(each.channels) for each in sensors)
        return Inputs(self.imu.rate_hz or DEFAULT_RATE_HZ, self.imu.channels(self.site, gyro=gyro))

    def can_read(self, recording: Recording) -> bool:
        sensor = recording.find(self.site)
        return sensor is not None and set(ACC) <= set(sensor.channels)

    def options_as(self, kind: type[T]) -> T:
        try:
            return msgspec.convert(dict(self.options), kind, strict=False)
        except msgspec.ValidationError as error:
            known = ", ".join(kind.__struct_fields__) or "no options"
            raise InputError(f"--option: {error}; {self.method} takes {known}") from None


@dataclass(frozen=True, kw_only=True)
class Fit:
    detector: Detector
    thresholds: tuple[int, ...]
    """At five levels, falling. Used where held-out time cannot give better ones."""
    cue: CueLogic = field(default_factory=CueLogic)
    shipped: "Fit | None" = None
    """The shipped detector that this one was fitted from, which it has to beat."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def can_read(self, recording: Recording) -> bool:
        return all(
            (sensor := recording.find(channel.sensor)) and channel.name in sensor.channels
            for channel in self.detector.inputs.channels
        )

    def model(self, patient: str, level: int = DEFAULT_LEVEL) -> Model:
        return Model(
            patient=patient,
            level=level,
            thresholds=self.thresholds,
            cue=self.cue,
            detector=self.detector,
            notes=self.notes,
            warnings=self.warnings,
        )


def five_levels(threshold: int, step: int) -> tuple[int, ...]:
    return tuple(np.clip(threshold + step * np.arange(2, -3, -1), -32767, 32767).tolist())


def labelled(recordings: Sequence[Recording], method: str) -> list[Recording]:
    """The recordings that have labels. Time without labels is never taken for time not frozen."""
    found = [recording for recording in recordings if recording.episodes is not None]
    if not found:
        raise NothingToLearnError(
            f"{recordings[0].name}: has no freeze labels, which {method} needs. "
            "Add a freeze column, or give --labels"
        )
    return found


def require_both_classes(frozen: Flags, recordings: Sequence[Recording], method: str) -> None:
    if frozen.all() or not frozen.any():
        lack = "nothing but freeze" if frozen.any() else "no freeze"
        raise NothingToLearnError(
            f"{recordings[0].name}: the labels have {lack}, so {method} has nothing to learn. "
            "Add a recording with both freezing and walking"
        )
