from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import fogsmith
from fogsmith.cli.reading import add_reading_arguments, read_options

if TYPE_CHECKING:
    from fogsmith.workflows.inspect import Inspection, SensorSummary, Stretch

_MOST_SHOWN = 12


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recordings", metavar="REC", nargs="+")
    parser.add_argument("--json", action="store_true", help="print JSON, with every episode")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the signals and labels, as .png, .svg or .pdf"
    )
    add_reading_arguments(parser)


def run(args: Namespace) -> int:
    import json

    import msgspec

    found = fogsmith.inspect(args.recordings, args.plot, reading=read_options(args))
    if args.json:
        print(json.dumps(msgspec.to_builtins(found), indent=2))
    else:
        # A file's own text must not steer the terminal.
        for line in _lines(found):
            print("".join(each if each.isprintable() else "?" for each in line))
    return 0


def _lines(found: "Inspection") -> Iterator[str]:
    patient = f", patient {found.patient}" if found.patient else ""
    yield f"{found.name}: {found.format} format{patient}, {found.duration_s:.1f} s"
    if found.started:
        yield f"Started: {found.started.isoformat(' ', 'seconds')}"
    yield f"Time in use: {_stretches(found.spans)}"
    for sensor in found.sensors:
        yield from _sensor_lines(sensor)
    if found.episodes is None:
        yield "Labels: none. Training needs a freeze column, or --labels"
    else:
        yield found.label_source
        share = (found.frozen_s or 0) / found.duration_s
        yield f"Freeze episodes: {len(found.episodes)}, {found.frozen_s:.1f} s ({share:.1%})"
        if found.episodes:
            yield f"  {_stretches(found.episodes)}"
        if found.label_step_s:
            yield f"  one label for each {found.label_step_s:g} s, too coarse to measure latency"
    yield from (f"Note: {note}" for note in found.notes)
    yield from (f"Warning: {warning}" for warning in found.warnings)


def _sensor_lines(sensor: "SensorSummary") -> Iterator[str]:
    yield f"Sensor {sensor.name}: {sensor.rate_hz:g} Hz, {sensor.samples:,} samples"
    for unit in dict.fromkeys(sensor.units):
        names = [
            name for name, own in zip(sensor.channels, sensor.units, strict=True) if own == unit
        ]
        shown = " ".join(names) if len(names) <= 32 else f"{names[0]} to {names[-1]}"
        read = [
            f", from columns {' | '.join(origin.columns)} in {origin.unit}"
            for origin in sensor.origins
            if f"{origin.kind}_x" in names
        ]
        yield f"  {shown} in {unit}{''.join(read)}"
    if worn := sensor.mounting:
        yield (
            f"  mounting: {worn.up} points up, tilted {worn.tilt_deg:.0f} deg; "
            f"gravity reads {worn.gravity_g:.2f} g"
        )
    yield f"  gaps: {_stretches(sensor.gaps) or 'none'}"


def _stretches(stretches: Sequence["Stretch"]) -> str:
    shown = ", ".join(f"{start:.1f}-{end:.1f} s" for start, end in stretches[:_MOST_SHOWN])
    more = len(stretches) - _MOST_SHOWN
    return f"{shown} and {more} more" if more > 0 else shown
