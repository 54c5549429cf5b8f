"""`fogsmith boards`."""

from dataclasses import dataclass

from fogsmith.emit.firmware.board import Board, board_names, load_board
from fogsmith.errors import InputError
from fogsmith.flashlog.uf2 import to_uf2
from fogsmith.output import StrPath, refuse_overwrite, write_file


@dataclass(frozen=True)
class BoardSummary:
    name: str
    title: str
    mcu: str
    imu: str
    cue_pin: str
    trigger_pin: str


def boards(board: StrPath | None = None) -> list[BoardSummary]:
    """fogsmith's own boards, or the one that is given by name or folder, after checking it."""
    names: list[StrPath] = [*board_names()] if board is None else [board]
    return [_summary(load_board(name)) for name in names]


def blank_diary(board: StrPath, output: StrPath) -> None:
    """Writes a UF2 that empties the board's diary, and leaves its firmware as it is."""
    refuse_overwrite(output, [board])
    found = load_board(board)
    write_file(output, to_uf2(found.diary.start, b"\xff" * len(found.diary), found.mcu.uf2_family))


def blank_clips(board: StrPath, output: StrPath) -> None:
    """Writes a UF2 that empties the flash for clips, and leaves the firmware and the diary."""
    refuse_overwrite(output, [board])
    found = load_board(board)
    if not found.clips:
        raise InputError(f"{found.name} keeps no clips: its board.toml has no flash.signal_end")
    write_file(output, to_uf2(found.clips.start, b"\xff" * len(found.clips), found.mcu.uf2_family))


def _summary(board: Board) -> BoardSummary:
    it = board.description
    return BoardSummary(it.name, it.title, it.mcu.chip, it.imu.chip, it.pins.cue, it.pins.trigger)
