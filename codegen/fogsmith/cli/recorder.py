from argparse import ArgumentParser, Namespace

from fogsmith.cli.printing import progress


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--board", required=True, help="a name from `fogsmith boards`, or a board's folder"
    )
    parser.add_argument("-o", "--output", metavar="DIR", required=True)


def run(args: Namespace) -> int:
    from fogsmith.workflows.recorder import recorder

    recorder(args.board, args.output, progress=progress)
    print(f"Wrote {args.output}")
    print("Flash empty.uf2 for a new patient: it is the recorder, and erases all takes and clips.")
    print("firmware.uf2 keeps them. Both keep the diary. Neither has run on hardware.")
    return 0
