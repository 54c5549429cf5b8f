"""All the files of a build, in memory."""

from collections.abc import Mapping

from fogsmith.detection.golden import golden_rows
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.image import (
    BOARD_FILE,
    UF2_FILE,
    check_fit,
    firmware_files,
    recorder_files,
)
from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets import arduino, check_target, cmake, micropython
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.model.storage import encode
from fogsmith.verification.result import Verification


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


def report_page(
    model: Model, verification: Verification, board: Board | None, files: Mapping[str, bytes]
) -> bytes:
    # These are slow to import, and `generate` seldom needs them.
    from fogsmith.detection.battery import estimate_battery
    from fogsmith.report.page import report_html

    if board is None:
        return report_html(model, verification).encode()
    battery = estimate_battery(model, board, files[UF2_FILE]) if UF2_FILE in files else None
    return report_html(model, verification, board.name, str(battery) if battery else None).encode()
