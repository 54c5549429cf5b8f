"""The feature bank and the boosted trees of Pardoel et al. (2021), sections 2.2 to 2.5."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.rusboost.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.evaluation.result import Table
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job
    from fogsmith.training.trials import Tested


class RusBoost(Method[Settings]):
    name = "rusboost"
    settings = Settings
    # Levels that were set on frozen time alone would count each early warning as an error.
    sets_own_levels = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.rusboost.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.rusboost.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.rusboost.training import fit

        return fit(recordings, job)

    def tables(self, tested: Sequence[Tested]) -> Iterable[Table]:
        from fogsmith.methods.rusboost.tables import tables

        return tables(tested)


METHODS = (RusBoost(),)
