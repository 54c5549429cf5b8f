"""Check 2: runs a folder's C, and holds it against the model and the golden vectors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.detection.harness import OUTPUTS, Frames, harnessed
from fogsmith.emit.c import detector_sources
from fogsmith.emit.kernel import Kernel
from fogsmith.emit.names import prefix_for, rename
from fogsmith.emit.templates import source
from fogsmith.model.model import Model
from fogsmith.verification.compare import Comparison
from fogsmith.verification.header import check_header
from fogsmith.verification.result import Failure
from fogsmith.verification.selftest import c_spoils, check_selftest
from fogsmith.verification.signals import Signal, golden_frames, varied
from fogsmith.verification.trained import as_trained, probe
from fogsmith_sim.cores import Emulator, linker_script
from fogsmith_sim.errors import CompileError, RunError
from fogsmith_sim.host import IsolatedHost
from fogsmith_sim.runner import Rows, Runner
from fogsmith_sim.targets import Core
from fogsmith_sim.toolchain import Compiler, build_elf, build_library

_ENTRIES = ("run", "shape", "facts", "classify", "decide", "selftest")
Runs = list[tuple[Signal, Rows]]


@dataclass(frozen=True)
class Machine:
    """The host; or an emulated core, for code that must not run on this computer."""

    compiler: Compiler
    core: Core | None = None

    @property
    def name(self) -> str:
        return self.core.name if self.core else "host"

    def load(self, files: Mapping[str, str]) -> Runner:
        if self.core is None:
            return IsolatedHost(build_library(files, self.compiler))
        script = linker_script(f"harness_{entry}" for entry in _ENTRIES)
        return Emulator(self.core, build_elf(files, self.core, script, self.compiler))


def check_host(
    model: Model,
    kernel: Kernel,
    sources: Mapping[str, str],
    selftest: Mapping[str, str],
    machine: Machine,
    signals: Sequence[Signal],
) -> tuple[Comparison, Runs]:
    """Returns what it found, and the rows for each signal: none if the code does not run."""
    found = Comparison(machine.name)
    inputs = model.detector.inputs
    # Code that differs from what we would generate may hide a changed coefficient inside the float
    # check's bounds. So it runs beside the code that the model gives, and on more signals.
    fresh = Compiled(model).frames if dict(sources) != detector_sources(model) else None
    runs: Runs = []
    try:
        runner = machine.load(_program(sources, selftest, prefix_for(model)))
        shape = runner.call("harness_shape", np.zeros(1), 1, 5)[:, :3]
        wanted = np.array([[len(inputs.channels), len(kernel.features), kernel.hop]])
        found.columns("trained", "the header", ("channels", "features", "hop"), shape, wanted)
        if found.failures:
            return found, []
        frames = Frames(runner, kernel)

        def compared(signal: Signal) -> Rows:
            parts = [frames(part) for part in signal.parts]
            if fresh:
                expected = [fresh(part).astype(np.int64) for part in signal.parts]
            else:
                expected = [as_trained(model, kernel, part) for part in parts]
            rows = np.concatenate(parts)
            found.runs("trained", signal.name, kernel, rows, np.concatenate(expected))
            return rows

        for signal in signals:
            runs.append((signal, compared(signal)))
            found.frames += len(runs[-1][1])
        seen = np.concatenate([rows[:, len(OUTPUTS) :] for _, rows in runs])
        if len(seen):
            probe(model, kernel, runner, np.median(seen, axis=0).astype(np.int64), found)
        check_header(model, runner, found)
        spoils = c_spoils(kernel, golden_frames(inputs, kernel))
        check_selftest(runner, "harness_selftest", kernel, spoils, found, "trained")
        if fresh and not found.failures:
            compared(varied(inputs, kernel, signals[0], slow=machine.core is not None))
    except (CompileError, RunError) as error:
        stage = "compile" if isinstance(error, CompileError) else "run"
        found.fail(Failure("trained", machine.name, stage, detail=str(error)))
    return found, runs


def _program(
    sources: Mapping[str, str], selftest: Mapping[str, str], prefix: str
) -> dict[str, str]:
    """The detector, its self-test and all of the harness, to be compiled once."""
    tests = harnessed(selftest, prefix, "replay")
    tests["selftest.inc"] = tests.pop(f"{prefix}_selftest.c")
    # An Arduino library has a sketch in the place of main.c.
    tests["main.inc"] = tests.pop("main.c", rename(source("selftest/main.c"), prefix))
    detector = harnessed(sources, prefix, "harness", "probe", "facts")
    return {f"src/{name}": text for name, text in detector.items()} | {
        f"selftest/{name}": text for name, text in tests.items()
    }
