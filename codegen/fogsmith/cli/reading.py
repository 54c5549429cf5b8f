"""The options of every command that reads a recording."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from fogsmith.recordings.options import SIDES, SITES, ReadOptions


def add_reading_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading recordings",
        "Needed only where a file does not say. NAME.fogsmith.toml beside NAME.csv can hold them.",
    ).add_argument
    add("--site", choices=SITES, help="where an unnamed sensor was worn (default: shank)")
    add("--side", choices=SIDES, help="the leg to use when both have a sensor (default: right)")
    add(
        "--labels",
        action="append",
        metavar="FILE",
        help="ELAN file or sheet of start and end times; once for each recording",
    )
    add(
        "--label-offset",
        dest="label_offset_s",
        type=float,
        metavar="S",
        help="seconds added to each label: positive if the video started after the sensor",
    )
    add(
        "--label-tier",
        dest="label_tiers",
        action="append",
        metavar="NAME",
        help="the ELAN tier, or the rater, to use; may be repeated",
    )
    add(
        "--freeze-word",
        dest="freeze_words",
        action="append",
        metavar="WORD",
        help="a label that means a freeze; may be repeated",
    )
    add("--label-unit", choices=("s", "ms"), help="of the plain numbers in a label file")
    add("--file-rate", dest="file_rate_hz", type=float, metavar="HZ", help="the file's sample rate")
    add("--time-unit", metavar="UNIT", help="s, ms, us, ns, or ticks as in 32768/s")
    add("--acc-unit", metavar="UNIT", help="g, mg, m/s2, or raw counts as in 4096/g")
    add("--gyro-unit", metavar="UNIT", help="dps, rad/s, or raw counts as in 16.4/dps")
    add(
        "--columns",
        action="extend",
        type=lambda text: text.split(","),
        metavar="ROLES",
        help="in order (time,acc_x,acc_y,acc_z,ignore,freeze), or by name or number (acc_x=Ch1)",
    )
    add(
        "--with",
        dest="companions",
        action="append",
        metavar="[SENSOR=]FILE",
        help="another file of the same walk, such as the gyroscope's; may be repeated",
    )
    add(
        "--with-offset",
        dest="companion_offset_s",
        type=float,
        metavar="S",
        help="seconds added to the times in the --with files",
    )
    add("--encoding", metavar="NAME", help="of text that is not Unicode (default: cp1252)")


def read_options(args: Namespace) -> ReadOptions:
    given = {field.name: getattr(args, field.name) for field in fields(ReadOptions)}
    return ReadOptions(**{name: value for name, value in given.items() if value is not None})
