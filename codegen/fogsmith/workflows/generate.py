"""`fogsmith generate`."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fogsmith.emit.firmware.board import Board, load_board
from fogsmith.emit.firmware.image import BOARD_FILE, is_recorder
from fogsmith.emit.targets import check_target
from fogsmith.errors import CheckError, InputError
from fogsmith.model.model import Model
from fogsmith.output import StrPath
from fogsmith.progress import Progress, silent
from fogsmith.turns import in_turn
from fogsmith.verification.layout import MAIN, MODEL, REPORT
from fogsmith.verification.text.sensor import check_examples
from fogsmith.workflows.earlier import Earlier, earlier_build
from fogsmith.workflows.files import generated_files as generated_files
from fogsmith.workflows.folder import BuildFolder, read_build, write_build
from fogsmith.workflows.models import load_model
from fogsmith.workflows.retarget import retargeted
from fogsmith.workflows.stale import refuse_stale


def generate(
    model: StrPath | Model,
    output: StrPath,
    *,
    target: str | None = None,
    board: StrPath | None = None,
    rate_hz: float | None = None,
    acc_g_per_count: float | None = None,
    gyro_dps_per_count: float | None = None,
    check: bool = False,
    progress: Progress = silent,
) -> None:
    """Writes a model's code for `c`, `arduino` or `micropython`, unverified.

    Over this patient's earlier build it keeps the target, the board and the report. Elsewhere the
    target defaults to `c`. A rate or a count's size fits the model to another IMU. With `check`,
    nothing is written, and stale code raises `CheckError`.
    """
    loaded = load_model(model)
    fitted = retargeted(loaded, rate_hz, acc_g_per_count, gyro_dps_per_count)
    for remark in (*fitted.notes[len(loaded.notes) :], *fitted.warnings[len(loaded.warnings) :]):
        progress(remark)
    chosen = None if board is None else load_board(board)
    if target is not None:
        check_target(target)
    if check and earlier_build(output) is None:
        raise CheckError(f"{output}: holds no generated code; run generate without --check")
    with in_turn(output, progress):
        if check:
            refuse_stale(read_build(output), fitted, target, chosen)
            return
        warnings = _write(Path(output), fitted, loaded, target, chosen, progress)
    for warning in warnings:
        progress(f"warning: {warning}")


def _write(
    folder: Path,
    model: Model,
    loaded: Model,
    target: str | None,
    board: Board | None,
    progress: Progress,
) -> list[str]:
    earlier, warnings = earlier_build(folder), list[str]()
    own = earlier if earlier and earlier.is_of(model) else None
    recorder = own is not None and is_recorder(own.manifest.outputs)
    choices = list(dict.fromkeys(_choices(own, target, board is not None)))
    for kind, keeps_board in choices:
        try:
            used = own.board() if own and keeps_board else board
            files = generated_files(model, target=kind, board=used, recorder=recorder)
            break
        except InputError as error:
            if (kind, keeps_board) == choices[-1]:
                raise
            warnings.append(f"cannot keep the folder's {'board' if keeps_board else kind}: {error}")
    if kind == "micropython" and MAIN not in files:
        progress(f"no {MAIN}: the example board's IMU cannot feed this model")

    present = None
    with suppress(InputError):
        present = load_model(folder / MODEL)
    if present == model:
        files[MODEL] = (folder / MODEL).read_bytes()
    # Refitting a folder's own model replaces the very file that was read.
    also_save = [MODEL] if present == loaded != model else []
    if own and REPORT in own.manifest.outputs:
        _add_report(own, model, kind, used, files, warnings, progress)
    stale = check_examples(model, files | own.kept(files), []) if own else []
    warnings += write_build(folder, model, kind, files, also_save)
    return [*warnings, *(f"in your {failure.target}, {failure.detail}" for failure in stale)]


def _choices(
    own: Earlier | None, target: str | None, has_board: bool
) -> Iterator[tuple[str, bool]]:
    """A target, and whether to use the folder's board. The most like the earlier build is first."""
    if own and target in (None, own.manifest.target):
        if BOARD_FILE in own.manifest.outputs and not has_board:
            yield own.manifest.target, True
        yield own.manifest.target, False
    yield target or "c", False


def _add_report(
    own: Earlier,
    model: Model,
    target: str,
    board: Board | None,
    files: dict[str, bytes],
    warnings: list[str],
    progress: Progress,
) -> None:
    """The earlier one if it still holds. A new one says that the checks passed, so they run."""
    # These bring in the checks and the report, which a plain `generate` should not wait for.
    from fogsmith.workflows.audit import report_failures
    from fogsmith.workflows.build import verified

    had_board = BOARD_FILE in own.manifest.outputs
    same_board = own.manifest.lists(BOARD_FILE, files[BOARD_FILE]) if board else not had_board
    if own.manifest.target == target and same_board and REPORT in own.files:
        whole = {**files, REPORT: own.files[REPORT]}
        if not report_failures(BuildFolder(own.path, model, own.manifest, whole)):
            files[REPORT] = own.files[REPORT]
            return
    try:
        files[REPORT] = verified(model, target, board, files, (), (), progress)[1]
    except (InputError, CheckError) as error:
        warnings.append(f"cannot renew {REPORT}: {error}")
