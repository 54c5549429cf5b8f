"""The choices that a user can make about training."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import msgspec

from fogsmith.errors import InputError
from fogsmith.methods import default_method, method_named
from fogsmith.model.cue import CueLogic
from fogsmith.model.inputs import Imu
from fogsmith.model.model import DEFAULT_LEVEL
from fogsmith.progress import Progress
from fogsmith.training.job import Job


@dataclass(frozen=True, kw_only=True)
class TrainOptions:
    """What is left as None is chosen from the recordings."""

    imu: Imu = field(default_factory=Imu)
    gyro: bool = True
    """False ignores a gyroscope that the recordings have."""
    level: int = DEFAULT_LEVEL
    cadence_hz: float | None = None
    cue_confirm: int | None = None
    cue_hold_s: float | None = None
    cue_longest_s: float | None = None
    cue_rest_s: float | None = None
    method_options: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.level not in range(1, 6):
            raise InputError(f"the level is 1 to 5, not {self.level}")
        if self.cadence_hz is not None and not 0.5 <= self.cadence_hz <= 4:
            raise InputError(f"the cadence is 0.5 to 4 steps a second, not {self.cadence_hz:g}")
        try:
            msgspec.convert(self.cue_settings, CueLogic)
        except msgspec.ValidationError as error:
            raise InputError(f"the cue logic is out of range: {error}") from None

    @property
    def cue_settings(self) -> dict[str, Any]:
        given = {name: getattr(self, f"cue_{name}") for name in CueLogic.__struct_fields__}
        return {name: value for name, value in given.items() if value is not None}

    def job(self, method: str | None, site: str, progress: Progress) -> Job:
        return Job(
            method=method_named(method or default_method(str(site))).name,
            site=str(site),
            imu=self.imu,
            gyro=self.gyro,
            options=self.method_options,
            cue_settings=self.cue_settings,
            progress=progress,
        )
