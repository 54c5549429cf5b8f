"""For `evaluate`: the errors of Djurić-Jovičić et al. (2010), section III and table II."""

from collections.abc import Iterator, Sequence

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.result import Table
from fogsmith.methods.gait_states.labels import error_counts
from fogsmith.model import gait_rules as rules
from fogsmith.training.trials import Tested


def tables(tested: Sequence[Tested]) -> Iterator[Table]:
    """Over the held-out recordings that have six states."""
    counts = [
        error_counts(Compiled(trial.model), scored.recording)
        for trial in tested
        for scored in trial.scored
        if scored.recording.states
    ]
    if counts:
        yield Table(
            name="gait_state_errors",
            title="Errors by gait state",
            rows=tuple(
                {"state": state, "count": total, "error_share": wrong / total if total else None}
                for state, (wrong, total) in zip(
                    rules.STATES, np.sum(counts, axis=0).tolist(), strict=True
                )
            ),
            note="Walking, small steps and shuffling count steps; the others count decisions.",
        )
