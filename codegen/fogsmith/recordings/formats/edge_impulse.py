"""Edge Impulse's JSON: a payload with an interval, the axes' names and units, and rows."""

import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import msgspec
import numpy as np

from fogsmith.errors import InputError
from fogsmith.recordings import limits, units
from fogsmith.recordings.formats.columnar import arrow_floats, hold_table
from fogsmith.recordings.source import Source

# The rows are held as Python's lists, at over ten times the size of their text.
FILE_BYTES = 64 << 20


class _Axis(msgspec.Struct):
    name: str
    units: str = ""


class _Payload(msgspec.Struct):
    interval_ms: Annotated[float, msgspec.Meta(gt=0)]
    sensors: list[_Axis]
    values: list[list[float | None] | float]


class _File(msgspec.Struct):
    payload: _Payload


def recognises(source: Source) -> bool:
    text = source.head.decode(source.encoding, "replace").lstrip("\ufeff \t\r\n")
    return text.startswith("{") and bool(re.search(r'"(?:payload|interval_ms)"\s*:', text))


def open_table(source: Source) -> None:
    text = source.content(FILE_BYTES).decode(source.encoding, "replace").strip("\ufeff\0")
    try:
        # Empty rows take no room in the file, but much in memory.
        if text.count("[") > len(text) / 7:
            raise ValueError("its rows have fewer than three values")
        payload = msgspec.json.decode(text, type=_File).payload
        values = np.array(payload.values, float).reshape(len(payload.values), len(payload.sensors))
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise InputError(
            f"{source.name}: is not a whole sample in Edge Impulse's JSON ({str(error)[:100]}). "
            "Export it again from the Studio"
        ) from None
    rate_hz = 1000 / payload.interval_ms
    limits.check_rate(source.name, rate_hz, "Check its interval_ms")
    # Devices write the interval with a few digits: 9.615 ms for 104 Hz.
    if abs(rate_hz - round(rate_hz)) < 1e-4 * rate_hz:
        rate_hz = round(rate_hz)

    def read(columns: Sequence[int]) -> Iterator[list[Any]]:
        yield [arrow_floats(values[:, at]) for at in columns]

    names = [
        f"{axis.name} [{axis.units}]" if units.is_unit(axis.units) else axis.name
        for axis in payload.sensors
    ]
    hold_table(source, "edge-impulse", names, len(values), read, f"sample rate: {rate_hz:.9f}")
