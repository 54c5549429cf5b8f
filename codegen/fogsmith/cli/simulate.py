import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from fogsmith.cli.printing import progress
from fogsmith.cli.reading import add_reading_arguments, read_options

_PRESS_S = 0.2


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a folder that was built with --board")
    parser.add_argument("recording", metavar="REC", nargs="+")
    parser.add_argument("-o", "--output", metavar="CSV", help="default: standard output")
    parser.add_argument("--dump", metavar="FILE", help="save the flash, as .uf2 or .bin")
    parser.add_argument(
        "--press",
        metavar="START[:LENGTH]",
        type=_press,
        action="append",
        default=[],
        help=f"press the button at this second of the recording, by default for {_PRESS_S} s",
    )
    parser.add_argument(
        "--json", action="store_true", help="print a summary, with the current, and no CSV"
    )
    add_reading_arguments(parser)


def run(args: Namespace) -> int:
    from fogsmith.workflows.simulate import simulate

    decisions = simulate(
        args.folder,
        args.recording,
        args.output,
        dump=args.dump,
        presses=args.press,
        reading=read_options(args),
        progress=progress,
    )
    print(decisions.summary, file=sys.stderr)
    if args.json:
        sys.stdout.write(decisions.summary.to_json())
    elif args.output is None:
        sys.stdout.write(decisions.to_csv())
    return 0


def _press(text: str) -> tuple[float, float]:
    start, colon, length = text.partition(":")
    try:
        return float(start), float(length) if colon else _PRESS_S
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not in seconds, as in 12.5 or 12.5:2") from None
