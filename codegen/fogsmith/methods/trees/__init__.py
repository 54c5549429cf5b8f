"""Small boosted trees over the levels of a few frequency bands."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.trees.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job


class BoostedTrees(Method[Settings]):
    name = "trees"
    settings = Settings
    micropython = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.trees.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.trees.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.trees.training import fit

        return fit(recordings, job)

    def shipped(self, job: Job, *, gyro: bool) -> Fit | None:
        from fogsmith.methods.trees.shipped import shipped_fit

        return shipped_fit(job, gyro=gyro)


METHODS = (BoostedTrees(),)
