"""The trees beside a small network that remembers what the leg was doing."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.recurrent.settings import Settings
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.everyday import Everyday
    from fogsmith.training.job import Fit, Job

MODELS = Path(__file__).with_name("models.json")
VERDICTS = Path(__file__).with_name("everyday.npz")


class Recurrent(Method[Settings]):
    name = "recurrent"
    settings = Settings
    learns_from_marks = True
    micropython = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.recurrent.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.recurrent.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.recurrent.training import fit

        return fit(recordings, job)

    def shipped(self, job: Job, *, gyro: bool) -> Fit | None:
        from fogsmith.training.catalogue import fit_from

        return fit_from(MODELS, job, gyro=gyro)

    def everyday(self, detector: Detector) -> Everyday | None:
        from fogsmith.methods.recurrent.training import everyday

        return everyday(detector)


METHODS = (Recurrent(),)
