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
    from fogsmith.report.cautions import cautions
    from fogsmith.report.findings import findings
    from fogsmith.report.words import percent, printable, rate

    print(f"{model.patient}: {model.detector.method}, level {model.level}, model {model.identity}")
    if model.simulated:
        print("This patient is simulated. The figures say nothing about real patients.")
    for source in model.sources:
        if source.label_source:
            print(printable(f"{source.name}: {source.label_source}"))
    found = findings(model)
    if found.chosen:
        outcome, figures = found.chosen.outcome, found.chosen.measures
        line = f"On held-out time: {outcome.caught} of {outcome.episodes} freezes caught"
        if figures.false_cues_per_hour is not None:
            line += f", {rate(figures.false_cues_per_hour)} false cues an hour, and the cue on for "
            line += f"{percent(figures.needless_share)} of the time without a freeze"
        print(line)
    if model.everyday:
        per_hour = rate(model.everyday[model.level - 1])
        print(f"In healthy people's daily activity: {per_hour} false cues an hour")
    for note in model.notes:
        print(note)
    for _, heading, text in cautions(model, found):
        warning = f"{heading}. {text}" if heading else text
        print("Warning:", warning.replace("\N{NO-BREAK SPACE}", " "))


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
