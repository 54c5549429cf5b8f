from argparse import ArgumentParser, Namespace

import fogsmith
from fogsmith.cli.printing import print_build, progress
from fogsmith.cli.training import add_compiler_argument


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a build folder")
    add = parser.add_argument_group("what to change (the rest stays as it is)").add_argument
    add("--level", type=int, choices=range(1, 6), help="1 cues least, 5 most")
    add("--cadence", type=float, metavar="HZ", help="beats a second of the cue")
    add("--cue-confirm", type=int, metavar="N", help="freeze decisions in a row that start it")
    add("--cue-hold", type=float, metavar="S", help="time on after the last freeze decision")
    add("--cue-longest", type=float, metavar="S", help="longest time on")
    add("--cue-rest", type=float, metavar="S", help="time off after the longest time on")
    add_compiler_argument(parser)


def run(args: Namespace) -> int:
    build = fogsmith.tune(
        args.folder,
        args.level,
        cadence_hz=args.cadence,
        cue_confirm=args.cue_confirm,
        cue_hold_s=args.cue_hold,
        cue_longest_s=args.cue_longest,
        cue_rest_s=args.cue_rest,
        compilers=args.cc,
        progress=progress,
    )
    print_build(build)
    return 0
