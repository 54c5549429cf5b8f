"""The freeze index of Moore et al. (2008), and its form in Bächlin et al. (2010)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.freeze_index.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job


class FreezeIndex(Method[Settings]):
    name = "freeze-index"
    settings = Settings
    micropython = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.freeze_index.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.freeze_index.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.freeze_index.training import fit

        return fit(recordings, job)


class Moore(FreezeIndex):
    name = "moore"
    sets_own_levels = True

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.freeze_index.moore import fit

        return fit(recordings, job)


METHODS = (FreezeIndex(), Moore())
