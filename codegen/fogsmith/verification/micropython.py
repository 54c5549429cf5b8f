"""Check 3 for MicroPython: the folder's module, with the heap locked, against the host's C."""

from collections.abc import Mapping, Sequence

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.detection.golden import golden_rows
from fogsmith.detection.harness import OUTPUTS, Frames
from fogsmith.emit.kernel import Kernel
from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets.micropython import package_sources, python_source
from fogsmith.model.model import Model
from fogsmith.verification.compare import Comparison
from fogsmith.verification.header import check_header
from fogsmith.verification.result import Failure, TargetResult
from fogsmith.verification.selftest import check_selftest, python_spoils
from fogsmith.verification.signals import Signal, golden_frames, varied
from fogsmith.verification.trained import probe
from fogsmith_sim.errors import RunError
from fogsmith_sim.micropython import MicroPython, Runtime
from fogsmith_sim.runner import Rows

NAME = "micropython"


def module_runner(modules: Mapping[str, str], prefix: str, runtime: Runtime) -> MicroPython:
    """The detector and its self-test, behind the same calls as the C harness."""
    needed = {name: modules[name] for name in (f"{prefix}.py", f"{prefix}_selftest.py")}
    harness = "".join(python_source(name, prefix) for name in ("harness.py", "harness_checks.py"))
    return MicroPython(runtime, {**needed, "harness.py": harness})


def check_micropython(
    model: Model,
    kernel: Kernel,
    modules: Mapping[str, str],
    runtime: Runtime,
    runs: Sequence[tuple[Signal, Rows]],
    notes: list[str],
) -> tuple[TargetResult, list[Failure]]:
    version, bits = runtime.identify()
    if bits > 32:
        notes.append(
            f"this MicroPython has {bits}-bit words, which can hide an allocation that a board "
            "would make; pip install 'fogsmith[micropython]' for one with 32"
        )
    found = Comparison(NAME)
    inputs, prefix = model.detector.inputs, prefix_for(model)
    runner = module_runner(modules, prefix, runtime)

    def compare(signal: Signal, expected: Rows) -> None:
        got = np.concatenate([Frames(runner, kernel)(part) for part in signal.parts])
        found.runs("target", signal.name, kernel, got, expected)

    try:
        for signal, expected in runs:
            compare(signal, expected)
            found.frames += len(expected)
        fresh = package_sources(model, golden_rows(model), None)
        if modules[f"{prefix}.py"] != fresh[f"{prefix}.py"] and not found.failures:
            signal, frames = varied(inputs, kernel, runs[0][0], slow=True), Compiled(model).frames
            compare(signal, np.concatenate([frames(part) for part in signal.parts]))
        seen = np.concatenate([rows[:, len(OUTPUTS) :] for _, rows in runs])
        probe(model, kernel, runner, np.median(seen, axis=0).astype(np.int64), found)
        check_header(model, runner, found)
        spoils = python_spoils(kernel, golden_frames(inputs, kernel))
        check_selftest(runner, "harness_spoilt", kernel, spoils, found, "target")
    except RunError as error:
        found.fail(Failure("target", NAME, "run", detail=str(error)))
    return TargetResult(NAME, found.frames, found.mismatches, version), found.failures
