"""All the files of a build, in memory."""

from fogsmith.detection.golden import golden_rows
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.image import BOARD_FILE, check_fit, firmware_files, recorder_files
from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets import arduino, check_target, cmake, micropython
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.model.storage import encode


def generated_files(
    model: Model, *, target: str = "c", board: Board | None = None, recorder: bool = False
) -> dict[str, bytes]:
    """By their paths in a build folder. A `recorder`'s image records, and never cues."""
    check_target(target)
    if board and target == "arduino":
        raise InputError(
            "an Arduino library is for any board: omit --board, and pick it in the IDE"
        )
    if board:
        check_fit(model, board)
    golden = golden_rows(model)
    extras = {}
    if target == "c":
        sources = cmake.project_sources(model, golden)
        image = recorder_files if recorder else firmware_files
        extras = image(model, board, sources) if board else {}
    elif target == "arduino":
        sources, prefix = arduino.library_sources(model, golden), prefix_for(model)
        extras = {f"{prefix}.zip": arduino.zipped(prefix, sources)}
    else:
        sources = micropython.package_sources(model, golden, board)
        extras = {BOARD_FILE: board.text.encode()} if board else {}
    texts = {name: text.encode() for name, text in sources.items()}
    return {"model.json": encode(model), **texts, **extras}
