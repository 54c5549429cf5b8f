"""Tekscan F-Scan's ASCII export: one foot, as a header and a grid of pressures for each frame."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Flags, Ints
from fogsmith.errors import InputError
from fogsmith.recordings.assemble import assemble
from fogsmith.recordings.formats.fscan_frames import read_movie
from fogsmith.recordings.mending import mend
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import quoted
from fogsmith.recordings.timing import even_clock

_N_PER_MM2 = {
    "kpa": 1e-3,
    "mpa": 1.0,
    "psi": 6.894757e-3,
    "bar": 0.1,
    "mmhg": 1.333224e-4,
    "n/cm2": 1e-2,
    "kg/cm2": 9.80665e-2,
    "g/cm2": 9.80665e-5,
}
_MM = {"mm": 1.0, "millimet": 1.0, "cm": 10.0, "centimet": 10.0, "in": 25.4}
_LENGTH_MM = (100, 450)
_WIDEST_MM = 180


def recognises(source: Source) -> bool:
    return any(re.match(r'[ "]*ASCII_DATA\b', line) for line in source.first_lines[:200])


def read(source: Source, options: ReadOptions) -> Recording:
    name = source.name
    header, inside, frames, pressures = read_movie(source)
    pitch_mm = np.array([_quantity(name, header, f"{key}_SPACING", _MM) for key in ("COL", "ROW")])
    step_s = _quantity(name, header, "SECONDS_PER_FRAME", {"": 1.0})
    unit = header.get("UNITS", "").lower().replace("²", "2").replace("^", "")
    if unit not in _N_PER_MM2:
        raise InputError(
            f"{name}: its UNITS are {quoted(header.get('UNITS', ''))}, not a pressure. "
            "Calibrate the recording, and export it in kPa"
        )
    width_mm, length_mm = np.ptp(np.argwhere(inside)[:, ::-1], axis=0) * pitch_mm
    if not (_LENGTH_MM[0] <= length_mm <= _LENGTH_MM[1] and width_mm <= _WIDEST_MM):
        raise InputError(
            f"{name}: its cells cover {length_mm:.0f} by {width_mm:.0f} mm, which is no insole. "
            "Export each foot's whole movie to a file of its own"
        )
    steps, side = _outward_and_forward(inside)
    notes = []
    if any(header.get(key, "0") != "0" for key in ("MIRROR_ROW", "MIRROR_COL")) or not side:
        side = options.side or ""
    if not side:
        notes.append("its outline does not tell the foot; say which with --side")
    # So that a cell has one name on either foot, and in a mirrored export.
    order = np.lexsort(steps.T)
    forces_n = pressures[:, order] * (_N_PER_MM2[unit] * pitch_mm.prod())
    channels = [f"cell_{at}" for at in range(len(order))]
    clock = even_clock(name, (frames - 1) * step_s, forces_n, notes, 1 / step_s)
    sensor = mend(name, channels, clock.rate_hz, clock.time_s, forces_n, notes, clock.rows)
    sensor = replace(sensor, cell_xy_mm=steps[order] * pitch_mm)
    return assemble(source, "fscan", {f"{side}_insole".lstrip("_"): sensor}, notes)


def _quantity(name: str, header: Mapping[str, str], key: str, units: Mapping[str, float]) -> float:
    match = re.fullmatch(r"([0-9]{0,9}[.,]?[0-9]{1,20})\s*([a-z]*)", header.get(key, "").lower())
    size = next((units[u] for u in units if match and match[2].startswith(u)), 0.0)
    if not match or not (value := float(match[1].replace(",", ".")) * size):
        wanted = "a positive number" if "" in units else "a positive number and its unit"
        raise InputError(
            f"{name}: needs a line {key} with {wanted}. Export the movie again, with its header"
        )
    return value


def _outward_and_forward(inside: Flags) -> tuple[Ints, str]:
    """Each cell's place in columns and rows; and the foot, if the grid is seen from above.

    The forefoot is the wider end of an insole, and its tip leans to the big toe.
    """
    row, column = np.nonzero(inside)
    top, bottom = np.array_split(np.trim_zeros(inside.sum(axis=1)), 2)
    toes_on_top = top.max() >= bottom.max()
    forward = row.max() - row if toes_on_top else row - row.min()
    lean = column[forward >= 0.9 * forward.max()].mean() - column.mean()
    outward = column.max() - column if lean > 0 else column - column.min()
    side = "" if abs(lean) < 0.25 else "left" if (lean > 0) == toes_on_top else "right"
    return np.column_stack([outward, forward]), side
