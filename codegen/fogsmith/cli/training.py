"""The options of every command that trains or compiles."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from fogsmith.methods import ANY_SITE_METHOD, DEFAULT_METHOD, DEFAULT_SITE, METHODS
from fogsmith.model.inputs import ACC_G_PER_COUNT, GYRO_DPS_PER_COUNT, Imu
from fogsmith.model.model import DEFAULT_LEVEL
from fogsmith.training.options import TrainOptions


def add_method_argument(parser: ArgumentParser) -> None:
    default = f"default: {DEFAULT_METHOD} on the {DEFAULT_SITE}, else {ANY_SITE_METHOD}"
    parser.add_argument("--method", choices=METHODS, help=default)


def add_board_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--board", metavar="B", help="also make its firmware: a name from `boards`, or a folder"
    )


def add_compiler_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--cc",
        action="append",
        default=[],
        metavar="COMPILER",
        help="verify with your own gcc or clang; repeat it for the host, Arm and RISC-V",
    )


def add_imu_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the device's IMU").add_argument
    add("--rate", type=_positive, metavar="HZ", help="its sample rate; default: the method's own")
    add("--acc-range", type=int, choices=ACC_G_PER_COUNT, help="in g, on an LSM6; default: 8")
    add("--gyro-range", type=int, choices=GYRO_DPS_PER_COUNT, help="in deg/s; default: 1000")
    add("--acc-counts-per-g", type=_positive, metavar="N", help="the scale of any other IMU")
    add("--gyro-counts-per-dps", type=_positive, metavar="N", help="likewise")


def add_training_arguments(parser: ArgumentParser) -> None:
    add_method_argument(parser)
    add = parser.add_argument_group("training").add_argument
    add("--level", type=int, choices=range(1, 6), help="1 cues least; default: 3")
    add("--no-gyro", action="store_true", help="use the accelerometer alone")
    add(
        "--option",
        action="append",
        type=_pair,
        default=[],
        metavar="KEY=VALUE",
        help="of the method",
    )
    add = parser.add_argument_group("the cue").add_argument
    add("--cadence", type=_positive, metavar="HZ", help="beats a second")
    add("--cue-confirm", type=int, metavar="N", help="freeze decisions in a row that start it")
    add("--cue-hold", type=float, metavar="S", help="time on after the last freeze decision")
    add("--cue-longest", type=float, metavar="S", help="longest time on")
    add("--cue-rest", type=float, metavar="S", help="time off after the longest time on")
    add_imu_arguments(parser)


def imu_settings(args: Namespace) -> dict[str, Any]:
    """The fields of `Imu` that were given."""
    acc, gyro = args.acc_counts_per_g, args.gyro_counts_per_dps
    settings = {
        "rate_hz": args.rate,
        "acc_g_per_count": 1 / acc if acc else ACC_G_PER_COUNT.get(args.acc_range),
        "gyro_dps_per_count": 1 / gyro if gyro else GYRO_DPS_PER_COUNT.get(args.gyro_range),
    }
    return {name: value for name, value in settings.items() if value is not None}


def train_options(args: Namespace) -> TrainOptions:
    return TrainOptions(
        imu=Imu(**imu_settings(args)),
        gyro=not args.no_gyro,
        level=args.level or DEFAULT_LEVEL,
        cadence_hz=args.cadence,
        cue_confirm=args.cue_confirm,
        cue_hold_s=args.cue_hold,
        cue_longest_s=args.cue_longest,
        cue_rest_s=args.cue_rest,
        method_options=dict(args.option),
    )


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a positive number")


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{text!r} is not KEY=VALUE")
    return key, value
