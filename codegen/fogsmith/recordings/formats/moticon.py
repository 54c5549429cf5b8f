"""Moticon OpenGo's text export: 16 pressures and an IMU in each insole."""

import re
from dataclasses import replace

import numpy as np

from fogsmith.errors import InputError
from fogsmith.recordings.options import SIDES, ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.read import Dialect

# The export has no geometry. These are a least-squares fit to the total force and the centre of
# pressure in Moticon's example walk 230927_102137, of size 7: each cell's area in cm², then its
# place outward and forward, in widths and lengths of the insole. Left mirrors right.
_CELLS = np.array(
    [
        (12.4, -0.11, -0.40),
        (11.0, 0.17, -0.42),
        (13.4, -0.09, -0.27),
        (13.1, 0.23, -0.29),
        (13.1, -0.06, -0.13),
        (13.0, 0.27, -0.15),
        (17.9, -0.24, 0.08),
        (18.2, 0.39, -0.01),
        (15.7, -0.27, 0.26),
        (12.4, -0.06, 0.24),
        (12.5, 0.12, 0.23),
        (12.6, 0.29, 0.21),
        (10.2, 0.46, 0.17),
        (10.1, -0.18, 0.41),
        (12.5, 0.08, 0.41),
        (6.5, 0.31, 0.36),
    ]
)
_SIZE = 7
_WIDTH_AND_LENGTH_MM = np.array([101.0, 288.0])
"""Nominal, for EU 44/45."""
_GROWTH_PER_SIZE = np.array([1.04, 1.05])
"""Together they give the 9.2% by which Moticon's load limit rises with each size."""
_PRESSURE = re.compile(r"(?i)(left|right)[\s_]+pressure[\s_]+([0-9]{1,2})[\s_]*\[(.*)\]")
_MOTION = re.compile(r"(?i)(left|right)[\s_]+(acceleration|angular)[\s_]+([xyz])[\s_]*(\[.*\])")
_KINDS = {"acceleration": "acc", "angular": "gyro"}


def moticon(source: Source, options: ReadOptions) -> Dialect | None:
    header = source.layout.names
    is_named = any(re.search(r"Sensor\sinsoles:", line) for line in source.layout.preamble)
    if not any(map(_PRESSURE.fullmatch, header)) and not (is_named and header):
        return None
    names = [_renamed(source, name) for name in header]
    cells = [name for name in names if "_insole_cell_" in name]
    for side in SIDES:
        own = sorted(name for name in cells if name.startswith(side))
        if own and own != sorted(f"{side}_insole_cell_{at}_n" for at in range(len(_CELLS))):
            raise InputError(
                f"{source.name}: does not have the {side} pressures 1 to {len(_CELLS)}, once each. "
                "Record and export all pressure channels"
            )
    if not cells and not any("_foot_acc_" in name for name in names):
        raise InputError(
            f"{source.name}: has neither pressures nor acceleration. Force and centre of pressure "
            "are computed from the cells, so record and export all pressure channels"
        )
    size = _size(source) if cells else _SIZE
    return Dialect("moticon", names, {"time": "s"}, finish=lambda read: _as_forces(read, size))


def _renamed(source: Source, name: str) -> str:
    """As the plain CSV would call the column. Pressures are still to be made forces."""
    if match := _PRESSURE.fullmatch(name):
        # The square sign seldom survives a change of code page.
        if not re.fullmatch(r"(?i)N/cm[^/]{0,3}", match[3]):
            raise InputError(f"{source.name}: {match[1]} pressure {match[2]} is not in N/cm²")
        return f"{match[1].lower()}_insole_cell_{int(match[2]) - 1}_n"
    if match := _MOTION.fullmatch(name):
        side, kind, axis = (word.lower() for word in match.groups()[:3])
        return f"{side}_foot_{_KINDS[kind]}_{axis} {match[4]}"
    return "" if re.search("(?i)force|pressure|steps", name) else name


def _size(source: Source) -> int:
    for line in source.layout.preamble:
        if match := re.match(r"(?i)\W*Size:\W*([1-9])\b", line):
            return int(match[1])
    source.notes.append(f"took the insoles for size {_SIZE}; a line `# Size: N` would say which")
    return _SIZE


def _as_forces(recording: Recording, size: int) -> Recording:
    growth, sensors = _GROWTH_PER_SIZE ** (size - _SIZE), dict(recording.sensors)
    for name, sensor in sensors.items():
        if name.endswith("insole"):
            cells = _CELLS[[int(channel.removeprefix("cell_")) for channel in sensor.channels]]
            sensors[name] = replace(
                sensor,
                values=sensor.values * (cells[:, 0] * growth.prod()),
                cell_xy_mm=cells[:, 1:] * _WIDTH_AND_LENGTH_MM * growth,
            )
    return replace(recording, sensors=sensors)
