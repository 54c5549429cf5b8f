"""The wavelet index of Nazarzadeh et al. (2016), section II."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.wavelet.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job


class Wavelet(Method[Settings]):
    name = "wavelet"
    settings = Settings

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.wavelet.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.wavelet.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.wavelet.training import fit

        return fit(recordings, job)


METHODS = (Wavelet(),)
