"""`fogsmith recorder`, and `verify` on what it recorded."""

from collections.abc import Sequence

from fogsmith.emit.firmware.board import load_board
from fogsmith.emit.firmware.image import is_recorder
from fogsmith.errors import CheckError
from fogsmith.output import StrPath
from fogsmith.progress import Progress, silent
from fogsmith.recordings.formats.board import TAKES, flash_behind
from fogsmith.recordings.recording import Recording
from fogsmith.training.shipped import shipped_model
from fogsmith.turns import in_turn
from fogsmith.verification.image import check_image
from fogsmith.verification.recorded import check_recorded
from fogsmith.verification.result import Failure
from fogsmith.workflows.files import generated_files
from fogsmith.workflows.folder import BuildFolder, owned_files, write_build


def recorder(board: StrPath, output: StrPath, *, progress: Progress = silent) -> None:
    """Writes a build folder whose image records, and runs the shipped detector without cueing.

    The image is booted on the emulated board first. If that fails, `output` stays as it was.
    """
    chosen = load_board(board)
    owned_files(output)
    model = shipped_model(gyro=True)
    progress("generating code")
    files = generated_files(model, board=chosen, recorder=True)
    notes: list[str] = []
    if failures := check_image(model, files, notes):
        raise CheckError(f"{failures[0]}. Nothing was written")
    for note in notes:
        progress(note)
    if "button" not in chosen.pins:
        progress(f"{chosen.name} has no pins.button, so freezes must be labelled from a video")
    with in_turn(output, progress):
        for warning in write_build(output, model, "c", files):
            progress(f"warning: {warning}")


def check_dumps(
    build: BuildFolder, recordings: Sequence[Recording], notes: list[str]
) -> list[Failure]:
    """Compares the decisions in each recorder's dump among the recordings with the host's.

    A patient's folder did not make them, so the shipped model is tried too.
    """
    failures = []
    for dump in (each for each in recordings if each.format == TAKES and each.paths):
        own = is_recorder(build.manifest.outputs)
        models = [build.model] if own else [build.model, shipped_model(gyro=True)]
        failures += check_recorded(models, flash_behind(dump), dump.name, notes, required=own)
    return failures
