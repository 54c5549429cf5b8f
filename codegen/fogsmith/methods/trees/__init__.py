"""Small boosted trees over the levels of a few frequency bands."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.bands.settings import Settings
from fogsmith.methods.contract import Method
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.everyday import Everyday
    from fogsmith.training.job import Fit, Job

MODELS = Path(__file__).with_name("models.json")


class BoostedTrees(Method[Settings]):
    name = "trees"
    settings = Settings
    learns_from_marks = True
    micropython = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.bands.kernel import kernel

        return kernel(inputs, self.name)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.bands.reference import bands_of

        return bands_of(samples, inputs).features

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.trees.training import fit

        return fit(recordings, job)

    def shipped(self, job: Job, *, gyro: bool) -> Fit | None:
        from fogsmith.training.catalogue import fit_from

        return fit_from(MODELS, job, gyro=gyro)

    def everyday(self, detector: Detector) -> Everyday | None:
        from fogsmith.bands.everyday import everyday_bands
        from fogsmith.methods import DEFAULT_SITE

        on_site = detector.inputs.sensors[0].endswith(DEFAULT_SITE)
        return everyday_bands(gyro=detector.inputs.has_gyro) if on_site else None


METHODS = (BoostedTrees(),)
