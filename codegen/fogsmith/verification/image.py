"""A board's image: its three files agree, and it boots and decides as the model does."""

from collections.abc import Mapping

import numpy as np

from fogsmith.detection.emulated import EmulatedBoard
from fogsmith.detection.golden import golden_rows
from fogsmith.detection.harness import OUTPUTS
from fogsmith.emit.firmware.board import parse_board
from fogsmith.emit.firmware.image import (
    BOARD_FILE,
    ELF_FILE,
    HEX_FILE,
    UF2_FILE,
    flash_of,
    is_recorder,
)
from fogsmith.emit.firmware.intel_hex import to_hex
from fogsmith.emit.golden import synthetic_counts
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.verification.files import same_content
from fogsmith.verification.result import Failure
from fogsmith_sim.errors import RunError

IMAGE_FILES = (UF2_FILE, HEX_FILE, ELF_FILE)


def check_image(model: Model, files: Mapping[str, bytes], notes: list[str]) -> list[Failure]:
    """Finds nothing in a build without an image. Hashes cannot show what an image does."""
    if not files.keys() & IMAGE_FILES:
        return []
    if absent := [name for name in (*IMAGE_FILES, BOARD_FILE) if name not in files]:
        return [_failure(name, "presence", "not in the folder") for name in absent]
    try:
        board = parse_board(files[BOARD_FILE], BOARD_FILE)
        emulated = EmulatedBoard(
            model, board, files[UF2_FILE], UF2_FILE, recorder=is_recorder(files)
        )
        rows = emulated.frames(synthetic_counts(model.detector.inputs))
    except (InputError, RunError) as error:
        return [_failure(UF2_FILE, "run", str(error))]

    failures = []
    expected = golden_rows(model)[:, : len(OUTPUTS)]
    if rows.shape != expected.shape:
        counts = f"it made {len(rows)} decisions, and the host {len(expected)}"
        failures.append(_failure(UF2_FILE, "run", counts))
    elif len(wrong := np.argwhere(rows != expected)):
        frame, column = wrong[0].tolist()
        detail = f"{rows[frame, column]}, and {expected[frame, column]} on the host"
        failures.append(
            Failure("files", UF2_FILE, OUTPUTS[column], "the golden signal", frame, detail)
        )

    image = flash_of(files[ELF_FILE], board)
    if image is None or image.ljust(len(emulated.image), b"\xff") != emulated.image:
        failures.append(_failure(ELF_FILE, "contents", f"not the image in {UF2_FILE}"))
    elif not same_content(files[HEX_FILE], to_hex(board.image.start, image)):
        failures.append(_failure(HEX_FILE, "contents", f"not the image in {UF2_FILE}"))
    if not failures:
        notes.append(
            f"{UF2_FILE} booted on an emulated {board.name}, and gave the host's {len(rows)} "
            "decisions on the golden signal"
        )
    return failures


def _failure(name: str, stage: str, cause: str) -> Failure:
    remedy = "" if cause.endswith("again") else "; generate it again"
    return Failure("files", name, stage, detail=cause + remedy)
