"""The six gait states of Djurić-Jovičić et al. (2010), section II.D and table I."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fogsmith.arrays import Floats
from fogsmith.methods.contract import Method
from fogsmith.methods.gait_states.settings import Settings
from fogsmith.model.inputs import Inputs

if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.evaluation.result import Table
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.job import Fit, Job
    from fogsmith.training.trials import Tested


class GaitStates(Method[Settings]):
    name = "gait-states"
    settings = Settings
    sets_own_levels = True

    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        from fogsmith.methods.gait_states.kernel import kernel

        return kernel(inputs, settings)

    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        from fogsmith.methods.gait_states.reference import features

        return features(samples, inputs, settings)

    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        from fogsmith.methods.gait_states.training import fit

        return fit(recordings, job)

    def tables(self, tested: Sequence[Tested]) -> Iterable[Table]:
        from fogsmith.methods.gait_states.tables import tables

        return tables(tested)


METHODS = (GaitStates(),)
