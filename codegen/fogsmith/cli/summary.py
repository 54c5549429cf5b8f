import sys
from argparse import ArgumentParser, Namespace

import fogsmith
from fogsmith.cli.printing import progress
from fogsmith.cli.reading import add_reading_arguments, read_options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "recordings", nargs="+", metavar="REC", help="one recording, or several to compare"
    )
    parser.add_argument("--model", metavar="MODEL.json", help="default: the shipped shank model")
    parser.add_argument("--json", action="store_true", help="print JSON in place of text")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".html for a page, .csv for a row per episode, .eaf to correct in ELAN, or .json",
    )
    add_reading_arguments(parser)


def run(args: Namespace) -> int:
    from fogsmith.report.overview_text import summary_text

    reading = read_options(args)
    found = fogsmith.summary(
        args.recordings, args.output, model=args.model, reading=reading, progress=progress
    )
    for recording in found.recordings:
        for warning in recording.warnings:
            progress(f"warning: {warning}")
    sys.stdout.write(found.to_json() if args.json else summary_text(found))
    if args.output is not None:
        progress(f"wrote {args.output}")
    return 0
