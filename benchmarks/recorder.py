"""Real walks through the emulated recorder: whether each count comes back, and how much fits."""

import os
import sys
import tempfile
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

import fogsmith
from fogsmith.detection.compiled import segments_of
from fogsmith.emit.firmware.board import board_names, load_board
from fogsmith.workflows.recorder import recorder

BOARD = "xiao-nrf52840-sense"
PATTERNS = ("desouza/SUB??_?.txt", "oday/**/*.csv*")


def bytes_per_second(folder: Path, path: Path) -> float:
    """Exits if the dump does not hold the walk's own counts."""
    walk, dump = replace(fogsmith.read_recording(path), episodes=None), folder.parent / "dump.bin"
    fogsmith.simulate(folder, walk, dump=dump)
    inputs = fogsmith.load_model(folder).detector.inputs
    given, found = (
        np.concatenate([segment.counts for segment in segments_of(recording, inputs)])
        for recording in (walk, fogsmith.read_recording(dump))
    )
    if not np.array_equal(given, found):
        sys.exit(f"{path}: did not come back count for count")
    used = len(dump.read_bytes().rstrip(b"\xff"))
    below, _ = load_board(BOARD).takes
    diary = len(load_board(BOARD).diary) if used > len(below) else 0
    return (used - diary) / (len(given) / inputs.rate_hz)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one recording")
    quick = parser.parse_args().quick
    data = Path(os.environ["FOGSMITH_DATA"])
    paths = [path for pattern in PATTERNS for path in sorted(data.glob(pattern))]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "recorder")
        recorder(BOARD, folder)
        rates = [bytes_per_second(folder, path) for path in paths[: 1 if quick else None]]
    print(f"{len(rates)} walks came back count for count, from an emulated {BOARD}")
    print("| Board | Diary | Room | Minutes of the median walk | Of the worst |")
    print("|---" * 5 + "|")
    for board in map(load_board, board_names()):
        for diary, lent in (("Empty", len(board.diary)), ("Full", 0)):
            room = sum(map(len, board.takes)) + lent
            usual, worst = (room / rate / 60 for rate in (median(rates), max(rates)))
            print(f"| {board.name} | {diary} | {room // 1024:,} KiB | {usual:.1f} | {worst:.1f} |")


if __name__ == "__main__":
    main()
