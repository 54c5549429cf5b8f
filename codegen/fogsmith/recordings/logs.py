"""Tables in which the rows take turns between sensors, and a column says whose each row is."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from itertools import pairwise
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings.joining import join
from fogsmith.recordings.options import SITES
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import listed, typed
from fogsmith.recordings.tables.headers import logged_kind, meaning_of, sensor_named, words_of
from fogsmith.recordings.tables.parts import pick

_SENSOR_WORDS = {"sensor", "device", "imu", "node", "mac", "address", "id", "name", "type"}
_SENSOR_WORDS |= {"location", "placement", "site", "side"}
_MOST_SENSORS = 16


def read_log(source: Source, read: Callable[[Path], Recording]) -> Recording | None:
    """One device's accelerometer and gyroscope, joined. None if the table is no such log."""
    column, parts = _turns(source)
    if not parts:
        return None
    # Of ACC and ACC_UNCALIBRATED, the shorter name stands for the signal.
    kinds = {logged_kind(column, name): parts[name] for name in sorted(parts, key=len)[::-1]}
    if not _is_one_device(set(kinds)):
        raise InputError(
            f"{source.name}: the rows take turns between several sensors ({listed(parts)}). "
            f"{_how_to_name(parts)}"
        )
    wanted = ("acc", "gyro") if "acc" in kinds else ("free", "gravity", "gyro")
    used = [kinds[kind] for kind in wanted if kind in kinds]
    joined = reduce(partial(join, offset_s=0.0), map(read, used))
    recording = replace(joined, name=source.name, other_files=())
    others = [name for name in parts if parts[name] not in used]
    return recording.noting(f"left out the rows of {listed(others)}") if others else recording


def _turns(source: Source) -> tuple[str, dict[str, Path]]:
    """The column that names the sensors, and the part for each."""
    if any(meaning_of(name).role not in ("patient", "session") for name in source.only):
        return "", {}
    layout = source.layout
    meanings = map(meaning_of, layout.names)
    shares_columns = all(each.is_bare or each.role not in ("acc", "gyro") for each in meanings)
    for at, name in enumerate(layout.names or [""] * layout.width):
        seen = layout.column(at)
        if len(set(seen)) > min(_MOST_SENSORS, len(seen) / 4):
            continue
        is_often = sum(first != second for first, second in pairwise(seen)) > max(len(seen) / 40, 3)
        kinds = {logged_kind(name, cell) for cell in set(seen)}
        if shares_columns and kinds & {"acc", "free", "gyro"}:
            # A log may hold one sensor's rows for a long while before the next one's.
            seen = [cell for cell in source.table([], [at]).words(at)[1][:_MOST_SENSORS] if cell]
            kinds = {logged_kind(name, cell) for cell in seen}
        is_named = set(words_of(name) or "-") <= _SENSOR_WORDS
        if shares_columns if _is_one_device(kinds) else is_often and is_named:
            return name, {cell: source.path / pick(source, at, cell) for cell in seen}
    return "", {}


def _is_one_device(kinds: set[str]) -> bool:
    return "gyro" in kinds and bool(kinds & {"acc", "free"})


def _how_to_name(parts: dict[str, Path]) -> str:
    """The main sensor is the right shank, where the parts' names tell."""
    worn = {parts[name]: sensor_named(tuple(words_of(name))) for name in parts}
    first, second, *_ = sorted(worn, key=lambda p: (worn[p][1] != "shank", worn[p][0] == "left"))
    side, site = worn[second] if any(worn[second]) else ("left", "")
    other = typed(f"{side}_{site if site in SITES else 'shank'}={second}".lstrip("_"))
    where = f" --site {worn[first][1]}" if worn[first][1] in SITES[1:] else ""
    return f"Name one, as in {typed(first)}{where}, and add others as in --with {other}"
