import sys
from argparse import ArgumentParser, Namespace

from fogsmith.cli.printing import progress


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("dump", metavar="DUMP", help="the board's flash, as .uf2 or .bin")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help=".html for a page; default: CSV on standard output"
    )
    parser.add_argument(
        "--started",
        action="append",
        metavar="[BOOT=]TIME",
        help="when the first boot, or this one, was switched on, as in '2026-03-01 08:00'; "
        "may be repeated",
    )
    parser.add_argument(
        "--read-at",
        metavar="TIME",
        help="when the last boot ended: the board was read, or switched off to be read",
    )


def run(args: Namespace) -> int:
    from fogsmith.flashlog.dates import undated
    from fogsmith.workflows.diary import diary

    found = diary(args.dump, args.output, started=args.started, read_at=args.read_at)
    if found.overwritten:
        progress(f"the oldest {found.overwritten} entries are overwritten or not in the dump")
    if found.missing:
        progress(f"warning: {found.missing} of the entries are damaged or not in the dump")
    if (args.started or args.read_at) and (boots := undated(found.boots)):
        progress(
            f"{boots} cannot be dated, since the board does not know how long it was off. "
            "If you know when one was switched on, add --started BOOT=TIME"
        )
    if args.output is None:
        sys.stdout.write(found.to_csv())
    return 0
