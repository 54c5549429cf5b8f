"""The ankles' freeze index beside the EEG's theta power, as in Wang et al. (2020), section II."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.multimodal.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.evaluation.result import Table
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job
    from fogsmith.training.trials import Tested


class Multimodal(Method[Settings]):
    name = "multimodal"
    settings = Settings
    # The trees learn the paper's epoch labels. Levels set on other labels would mix two rules.
    sets_own_levels = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.multimodal.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.multimodal.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.multimodal.training import fit

        return fit(recordings, job)

    def tables(self, tested: Sequence[Tested]) -> Iterable[Table]:
        from fogsmith.methods.multimodal.training import tables

        return tables(tested)


METHODS = (Multimodal(),)
