"""Results and progress, as text."""

from typing import TYPE_CHECKING

from fogsmith.progress import write_line

if TYPE_CHECKING:
    from fogsmith.model.model import Model
    from fogsmith.verification.result import Verification
    from fogsmith.workflows.build import Build


def progress(message: str) -> None:
    write_line(f"... {message}")


def print_model(model: "Model") -> None:
    from fogsmith.evaluation.measures import measures

    print(f"{model.patient}: {model.detector.method}, level {model.level}, model {model.identity}")
    if model.simulated:
        print("This patient is simulated. The figures say nothing about real patients.")
    if model.assessment and model.assessment.levels:
        outcome = model.assessment.levels[model.level - 1]
        rate = measures(outcome).false_cues_per_hour
        false_cues = "" if rate is None else f", {rate:.0f} false cues an hour"
        print(
            f"On held-out time: {outcome.caught} of {outcome.episodes} freezes caught{false_cues}"
        )
    for note in model.notes:
        print(note)
    for warning in model.warnings:
        print(f"Warning: {warning}")


def print_verification(result: "Verification") -> None:
    reference = result.reference
    if reference.decision_agreement is not None:
        signal = "the recordings" if reference.recorded else "a simulated signal"
        agreement = f"{reference.decision_agreement:.2%} of {reference.frames:,} decisions"
        print(f"Float reference: {agreement} agree, on {signal}")
    row = "{:<14}{:>9}{:>12}{:>16}{:>9}{:>7}".format
    print(row("Target", "frames", "mismatches", "instructions/s", "flash B", "RAM B"))
    for t in result.targets:
        cells = (t.frames, t.mismatches, t.instructions_per_second, t.flash_bytes, t.ram_bytes)
        print(row(t.name, *("" if cell is None else f"{cell:,}" for cell in cells)).rstrip())
    for note in result.notes:
        print(f"Note: {note}")
    for failure in result.failures:
        print(f"FAILED: {failure}")
    if result.ok:
        on_host = any(target.name == "host" for target in result.targets)
        where = "on the host and in emulation" if on_host else "in emulation alone"
        print(f"All checks passed, {where}.")


def print_build(build: "Build") -> None:
    print_model(build.model)
    print_verification(build.verification)
    print(f"Wrote {build.folder}")
