"""A folder's own self-test must pass on its detector, and fail on any wrong decision."""

import numpy as np

from fogsmith.detection.harness import OUTPUTS
from fogsmith.emit.kernel import Kernel
from fogsmith.emit.selftest import STAGES
from fogsmith.verification.compare import Comparison
from fogsmith.verification.result import Failure
from fogsmith_sim.runner import Runner

SIGNAL = "the self-test"
Spoil = tuple[int, int]
"""A frame, and one of the harness's columns."""


def c_spoils(kernel: Kernel, frames: int) -> list[Spoil]:
    """Every output and feature somewhere, and every stage in the first frame and the last."""
    columns = len(OUTPUTS) + len(kernel.features)
    spread = [(frames * (column + 1) // (columns + 1), column) for column in range(columns)]
    return [(frame, c) for frame in (0, frames - 1) for c in range(len(OUTPUTS) + 1)] + spread


def python_spoils(kernel: Kernel, frames: int) -> list[Spoil]:
    """Fewer and earlier, since a run takes as long as it lasts. The module has no `state`."""
    features = [(0, len(OUTPUTS) + index) for index in range(len(kernel.features))]
    return [(0, 1), (1, 2), (2, 3), (frames - 1, 0), features[0], features[-1]]


def check_selftest(
    runner: Runner, entry: str, kernel: Kernel, spoils: list[Spoil], found: Comparison, check: str
) -> None:
    rows = runner.call(entry, np.array(spoils, dtype=np.int32), len(spoils) + 1, 4).tolist()
    passed, frame, stage, status = rows[0]
    if not passed:
        name = STAGES[stage % len(STAGES)]
        found.fail(Failure(check, found.target, name, SIGNAL, frame, "not the golden value"))
    elif status:
        detail = "the self-test's main reports a failure where there is none"
        found.fail(Failure(check, found.target, "self-test", detail=detail))
    columns = [*OUTPUTS, *(f"feature {feature.name}" for feature in kernel.features)]
    for (frame, column), (passed, _, _, status) in zip(spoils, rows[1:], strict=True):
        if passed or not status:
            who = "the self-test" if passed else "the self-test's main"
            detail = f"{who} passes a detector that is made to give a wrong {columns[column]} here"
            found.fail(Failure(check, found.target, "self-test", SIGNAL, frame, detail))
            return
