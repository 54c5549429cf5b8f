from argparse import ArgumentParser, Namespace
from pathlib import Path

from fogsmith.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "board", metavar="BOARD", nargs="?", help="a name, or a folder with a board.toml to check"
    )
    parser.add_argument(
        "--blank-diary", metavar="UF2", help="write a file that empties this board's diary"
    )
    parser.add_argument(
        "--blank-clips", metavar="UF2", help="write a file that makes room for new marks' clips"
    )


def run(args: Namespace) -> int:
    from fogsmith.workflows.boards import blank_clips, blank_diary, boards

    blanks = [(blank_diary, args.blank_diary), (blank_clips, args.blank_clips)]
    if wanted := [(write, path) for write, path in blanks if path is not None]:
        if args.board is None:
            raise InputError("--blank-diary and --blank-clips need a board; name one")
        if len({Path(path).resolve() for _, path in wanted}) < len(wanted):
            raise InputError(f"{args.blank_clips}: is given for both blanks; name two files")
        for write, path in wanted:
            write(args.board, path)
            print(f"Wrote {path}")
        return 0
    rows = [("Board", "MCU", "IMU", "Cue", "Trigger", "")]
    rows += [(b.name, b.mcu, b.imu, b.cue_pin, b.trigger_pin, b.title) for b in boards(args.board)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    return 0
