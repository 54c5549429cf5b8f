"""All three checks, on a build's files."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from fogsmith.detection.harness import tools_explained
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets import check_target
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.progress import Progress, counted, silent
from fogsmith.recordings.recording import Recording
from fogsmith.verification import proof
from fogsmith.verification.cores import check_core
from fogsmith.verification.files import (
    c_sources,
    check_zip,
    missing_files,
    texts,
    unzipped,
)
from fogsmith.verification.floats import check_floats
from fogsmith.verification.host import Machine, check_host
from fogsmith.verification.micropython import check_micropython
from fogsmith.verification.result import Failure, ReferenceResult, TargetResult, Verification
from fogsmith.verification.signals import realistic, stress
from fogsmith.verification.text.project import check_project
from fogsmith.verification.text.sensor import check_examples
from fogsmith_sim.micropython import find_runtime
from fogsmith_sim.targets import CORES
from fogsmith_sim.toolchain import pick, user_compiler


def run_checks(
    model: Model,
    files: Mapping[str, bytes],
    recordings: Sequence[Recording] = (),
    compilers: Sequence[str] = (),
    progress: Progress = silent,
    *,
    target: str = "c",
    prove: bool = False,
    emulated_only: bool = False,
) -> Verification:
    """`files` are by their paths in the build folder."""
    check_target(target)
    python = target == "micropython"
    if prove and python:
        raise InputError("the proof is of C, and this folder holds MicroPython; omit --prove")
    kernel, inputs, prefix = kernel_of(model.detector), model.detector.inputs, prefix_for(model)
    if failures := missing_files(files, target, prefix):
        return Verification(False, model.identity, ReferenceResult(), (), tuple(failures))
    sources, selftest = c_sources(files, target, model)
    signals = [*realistic(recordings, inputs, kernel), stress(inputs, kernel)]
    reference, notes = ReferenceResult(), list[str]()
    with tools_explained():
        runtime = find_runtime(sandboxed=emulated_only) if python else None
        named = [user_compiler(command) for command in compilers]
        unproved = _prove(model, sources, target, notes, progress) if prove else []
        # The C behind a MicroPython folder is our own, so it may always run on the host.
        first = next(iter(CORES.values())) if emulated_only and not python else None
        machine = Machine(pick(named, first.family if first else "host"), first)
        progress(f"verifying against the model, on {first.name if first else 'the host'}")
        host, runs = check_host(model, kernel, sources, selftest, machine, signals)
        targets = [
            TargetResult(host.target, host.frames, host.mismatches, machine.compiler.version)
        ]
        failures += host.failures
        if len(runs) == len(signals):
            progress("verifying against the float reference")
            reference, wrong = check_floats(model, kernel, runs[:-1], recorded=bool(recordings))
            failures += [replace(failure, target=machine.name) for failure in wrong]
            if runtime:
                progress("verifying under MicroPython")
                modules = texts(files, "", ".py")
                result, wrong = check_micropython(model, kernel, modules, runtime, runs, notes)
                targets.append(result)
                failures += wrong
            for core in () if python else counted(CORES.values(), "verifying"):
                progress(f"verifying on an emulated {core.name}")
                compiler = pick(named, core.family)
                result, wrong = check_core(model, kernel, sources, core, compiler, runs)
                if core == first:
                    result = replace(
                        result, mismatches=result.mismatches + targets.pop().mismatches
                    )
                targets.append(result)
                failures += wrong
    failures += unproved + check_project(files, prefix) + check_examples(model, files, notes)
    if target == "arduino":
        failures += check_zip(files, prefix) or _zipped_examples(model, files)
    return Verification(
        not failures,
        model.identity,
        reference,
        tuple(targets),
        tuple(failures),
        tuple(notes),
        prove,
    )


def _zipped_examples(model: Model, files: Mapping[str, bytes]) -> list[Failure]:
    prefix = prefix_for(model)
    failures = check_examples(model, unzipped(files, prefix), [])
    return [replace(failure, target=f"{prefix}.zip/{failure.target}") for failure in failures]


def _prove(
    model: Model, sources: Mapping[str, str], target: str, notes: list[str], progress: Progress
) -> list[Failure]:
    # Many Arduinos are AVRs, where an int has 16 bits.
    widths = (32, 16) if target == "arduino" else (32,)
    for bits in widths:
        progress(f"proving the arithmetic for a {bits}-bit int")
        if failures := proof.prove(model, sources, int_bits=bits):
            return failures
    notes.append(
        "Frama-C proved that no input causes an overflow, a bad shift, a division by zero or an "
        f"access out of bounds, where an int has {' or '.join(map(str, widths))} bits"
    )
    return []
