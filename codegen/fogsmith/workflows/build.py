"""`fogsmith build`, `tune` and `demo`: each ends in a verified build folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from fogsmith.emit.firmware.board import Board, load_board
from fogsmith.emit.firmware.image import is_recorder, stored_board
from fogsmith.errors import CheckError, FogsmithError, InputError, could_not_run
from fogsmith.model.model import DEFAULT_LEVEL, Model
from fogsmith.model.storage import checked
from fogsmith.output import StrPath
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.training.options import TrainOptions
from fogsmith.training.recue import recued
from fogsmith.turns import in_turn
from fogsmith.verification.checks import run_checks
from fogsmith.verification.image import check_image
from fogsmith.verification.layout import MODEL, REPORT
from fogsmith.verification.result import Verification
from fogsmith.workflows.earlier import Earlier, earlier_build
from fogsmith.workflows.files import generated_files, report_page
from fogsmith.workflows.folder import read_build, write_build
from fogsmith.workflows.recordings import Recordings, read_all
from fogsmith.workflows.train import train


@dataclass(frozen=True)
class Build:
    folder: Path
    model: Model
    verification: Verification
    warnings: tuple[str, ...] = ()
    """What was kept or set aside, of the files that the folder held before."""


def build(
    recordings: Recordings,
    output: StrPath,
    *,
    patient: str,
    method: str | None = None,
    board: StrPath | None = None,
    options: TrainOptions | None = None,
    reading: ReadOptions | None = None,
    compilers: Sequence[str] = (),
    progress: Progress = silent,
) -> Build:
    """Trains, generates, verifies and reports. If any step fails, `output` stays as it was."""
    # Bad options should fail now, and not after the training.
    earlier_build(output)
    chosen = None if board is None else load_board(board)
    read = read_all(recordings, reading, progress)
    model = train(
        read, patient=patient, method=method, options=options, reading=reading, progress=progress
    )
    files, verification = _made(model, "c", chosen, {}, read, compilers, progress)
    with in_turn(output, progress):
        return _written(Path(output), model, "c", files, verification, progress)


def tune(
    folder: StrPath,
    level: int | None = None,
    *,
    cadence_hz: float | None = None,
    cue_confirm: int | None = None,
    cue_hold_s: float | None = None,
    cue_longest_s: float | None = None,
    cue_rest_s: float | None = None,
    compilers: Sequence[str] = (),
    progress: Progress = silent,
) -> Build:
    """Rebuilds a folder with another sensitivity, rhythm or cue logic. It needs no recording.

    `level` runs from 1 (fewest cues) to 5 (most). What is not given stays as it is.
    """
    cue = TrainOptions(
        level=DEFAULT_LEVEL if level is None else level,
        cadence_hz=cadence_hz,
        cue_confirm=cue_confirm,
        cue_hold_s=cue_hold_s,
        cue_longest_s=cue_longest_s,
        cue_rest_s=cue_rest_s,
    ).cue_settings
    if level is None and cadence_hz is None and not cue:
        raise InputError("nothing to change: give --level, --cadence or one of the --cue- options")
    if is_recorder(read_build(folder).manifest.outputs):
        raise InputError(f"{folder}: is a recorder, which never cues; tune the patient's build")
    # From reading to writing, so that two changes at once both count.
    with in_turn(folder, progress):
        found = read_build(folder)
        model, target = _tuned(found.model, level, cadence_hz, cue), found.manifest.target
        earlier = Earlier(found.path, found.manifest, found.files)
        board = stored_board(folder)
        files, verification = _made(model, target, board, earlier.kept({}), (), compilers, progress)
        # A model of the first release loses its figures with its cue logic.
        saved = (MODEL, REPORT) if found.model.assessment and not model.assessment else ()
        return _written(found.path, model, target, files, verification, progress, saved)


def _tuned(
    model: Model, level: int | None, cadence_hz: float | None, cue: Mapping[str, Any]
) -> Model:
    model = replace(model, level=level or model.level)
    if cadence_hz is not None:
        notes = tuple(note for note in model.notes if "the default rhythm" not in note)
        model = replace(model, cadence_hz=cadence_hz, notes=notes)
    return checked(recued(model, replace(model.cue, **cue)))


def demo(
    output: StrPath = "build/demo",
    *,
    method: str | None = None,
    board: StrPath | None = None,
    progress: Progress = silent,
) -> Build:
    """`build` on a simulated patient."""
    # Slow to import, and a build from recordings never needs it.
    from fogsmith.recordings.simulated import simulated_recording

    progress("simulating a patient")
    recording = simulated_recording()
    return build(
        recording, output, patient="simulated", method=method, board=board, progress=progress
    )


def verified(
    model: Model,
    target: str,
    board: Board | None,
    files: Mapping[str, bytes],
    recordings: Sequence[Recording],
    compilers: Sequence[str],
    progress: Progress,
) -> tuple[Verification, bytes]:
    """The checks' result and the report. Raises `CheckError` where a check fails."""
    try:
        result = run_checks(model, files, recordings, compilers, progress, target=target)
        notes = list(result.notes)
        failures = result.failures or check_image(model, files, notes)
    except FogsmithError:
        raise
    except Exception as error:
        raise InputError(could_not_run(error)) from error
    if failures:
        raise CheckError(f"{failures[0]}. Nothing was written")
    result = replace(result, notes=tuple(notes))
    return result, report_page(model, result, board, files)


def _made(
    model: Model,
    target: str,
    board: Board | None,
    kept: Mapping[str, bytes],
    recordings: Sequence[Recording],
    compilers: Sequence[str],
    progress: Progress,
) -> tuple[dict[str, bytes], Verification]:
    """`kept` are the user's own files, which are checked with the rest."""
    progress("generating code")
    files = generated_files(model, target=target, board=board)
    whole = {**files, **kept}
    result, report = verified(model, target, board, whole, recordings, compilers, progress)
    return {**files, REPORT: report}, result


def _written(
    folder: Path,
    model: Model,
    target: str,
    files: Mapping[str, bytes],
    verification: Verification,
    progress: Progress,
    also_save: Sequence[str] = (),
) -> Build:
    warnings = write_build(folder, model, target, files, also_save)
    for warning in warnings:
        progress(f"warning: {warning}")
    return Build(folder, model, verification, tuple(warnings))
