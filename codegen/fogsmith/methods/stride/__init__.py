"""The stride criterion of Sijobert et al. (2014), section II."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.stride.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job


class Stride(Method[Settings]):
    name = "stride"
    settings = Settings
    sets_own_levels = True
    micropython = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.stride.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.stride.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.stride.training import fit

        return fit(recordings, job)


METHODS = (Stride(),)
