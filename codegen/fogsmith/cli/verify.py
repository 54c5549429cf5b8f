import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress

import msgspec

import fogsmith
from fogsmith.cli.printing import print_verification, progress
from fogsmith.cli.reading import add_reading_arguments, read_options
from fogsmith.cli.supervised import supervised
from fogsmith.cli.training import add_compiler_argument
from fogsmith.errors import InputError
from fogsmith.output import refuse_overwrite
from fogsmith.verification.junit import JunitFile
from fogsmith.verification.result import Verification


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a build folder")
    parser.add_argument("recordings", nargs="*", metavar="REC", help="default: a simulated signal")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--junit", metavar="FILE", help="also write the result as JUnit XML")
    parser.add_argument(
        "--prove", action="store_true", help="also prove the arithmetic; needs Frama-C"
    )
    parser.add_argument(
        "--emulated-only",
        action="store_true",
        help="run the folder's code on the emulated cores alone: for a folder from someone else",
    )
    add_compiler_argument(parser)
    add_reading_arguments(parser)
    parser.description = (
        f"{parser.description}. It compiles the folder's C and runs it natively on this computer, "
        "with your rights, unless you give --emulated-only."
    )


def run(args: Namespace) -> int:
    def work() -> bytes:
        result = fogsmith.verify(
            args.folder,
            args.recordings,
            compilers=args.cc,
            prove=args.prove,
            emulated_only=args.emulated_only,
            junit=args.junit,
            reading=read_options(args),
            progress=progress,
        )
        return result.to_json().encode()

    try:
        result = msgspec.json.decode(supervised(work), type=Verification)
    except InputError as error:
        # The work may have ended before it could write this itself.
        with suppress(InputError):
            refuse_overwrite(args.junit, [*args.recordings, *(args.labels or ())])
            JunitFile(args.junit, args.folder).begin(str(error))
        raise
    if args.json:
        sys.stdout.write(result.to_json())
    else:
        print_verification(result)
    return 0 if result.ok else 1
