"""The layouts of vendors' exports. Each function gives its dialect, or None for another file."""

import re
from dataclasses import replace

import numpy as np

from fogsmith.recordings import limits
from fogsmith.recordings.electrodes import electrode
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import DATE, is_clock
from fogsmith.recordings.tables.clock import UNIX_S, stated_rate_hz
from fogsmith.recordings.tables.read import Dialect
from fogsmith.recordings.tables.times import EPOCH

# A format, the pattern of its header with tabs between the names, and the columns that mislead.
_HEADERS = (
    ("plain", r"(?:.*\t)?time_s\t.*acc_x_g", ""),
    ("desouza", r"Frame #\t.*ACC ML \[g\].*GYR SI \[deg/s\]", ""),
    ("shimmer", r".*_Accel_(?:LN|WR)_X_(?:UN)?CAL", ""),
    ("phyphox", r"Time \(s\)\t(?:Acceleration x|Gyroscope x|X) \((?:m/s\^2|rad/s)\)", ""),
    ("metamotion", r"epoch? \(ms\)\t.*elapsed \(s\)\tx-axis", r"time.*|elapsed.*"),
    ("x-imu", r"Packet number\tGyroscope X \(deg/s\)", "Packet number"),
    ("delsys", r"X ?\[s\]\t.*(?:Trigno|Avanti)", ""),
    ("noraxon", r".*Accel Sensor X.*,mG", r".* Rot [XYZ],.*|Activity|Marker.*"),
)
_TRIGNO_HZ = 2000 / 13.5
# EEGLAB counts milliseconds unless told otherwise, and no EEG has steps as short as this.
_SHORTEST_EEG_STEP_MS = 0.05


def by_header(source: Source, options: ReadOptions) -> Dialect:
    """Also any other table, whose header has to tell what the columns are."""
    names = source.layout.names
    for name, form, misleading in _HEADERS if source.kind == "table" else ():
        if re.match(form, "\t".join(names[:50])[:2000]):
            used = ["" if re.fullmatch(misleading, each) else each for each in names]
            return Dialect(name, used, rate_hz=_TRIGNO_HZ if name == "delsys" else None)
    return Dialect(source.kind)


def sensor_logger(source: Source, options: ReadOptions) -> Dialect | None:
    """A file for each sensor, known by its name. The app takes gravity out of Accelerometer.csv."""
    names = source.layout.names
    if sorted(names) != ["seconds_elapsed", "time", "x", "y", "z"]:
        return None
    kinds = {
        "accelerometer.": "free acc {} [m/s2]",
        "gyroscope": "{} [rad/s]",
        "gravity": "gravity {} [m/s2]",
    }
    form = next((kinds[kind] for kind in kinds if kind in source.name.lower()), "{}")
    return Dialect("sensor-logger", [form.format(n) if len(n) == 1 else n for n in names])


def axivity(source: Source, options: ReadOptions) -> Dialect | None:
    """OMGUI's CSV has no header: a date and time or Unix time, then g, then deg/s on an AX6."""
    layout = source.layout
    if layout.names or layout.width not in (4, 7) or not layout.column(0):
        return None
    first = layout.column(0)[0]
    is_unix = layout.delimiter in ",;" and UNIX_S[0] < np.fmax.reduce(layout.numbers(0)) < UNIX_S[1]
    if not (is_clock(first) and re.match(DATE, first)) and (options.columns or not is_unix):
        return None
    names = ["time", "acc_x_g", "acc_y_g", "acc_z_g", "gyro_x_dps", "gyro_y_dps", "gyro_z_dps"]
    # cwa-convert and GENEActiv go on with light and temperature, which never turn negative.
    rest = np.array([layout.numbers(at) for at in range(4, layout.width)])
    if len(rest) and rest.min() >= 0 and rest.min(axis=1).max() > 10:
        names[4:] = ["", "", ""]
    # The device knows no zone, so even its Unix time is local.
    return Dialect(
        "geneactiv" if "GENEActiv" in "".join(layout.preamble[:5]) else "axivity",
        names[: layout.width],
        finish=lambda read: replace(read, clock_zero=read.clock_zero and EPOCH),
    )


def xsens(source: Source, options: ReadOptions) -> Dialect | None:
    """MT Manager (MTw, MTi) counts at 10 kHz and gives rad/s; a DOT, microseconds and deg/s."""
    layout = source.layout
    if "PacketCounter" not in layout.names:
        return None
    fine = layout.named("SampleTimeFine")
    steps = np.diff(fine[np.isfinite(fine)])
    is_dot = "DeviceTag" in " ".join(layout.preamble) or (len(steps) and np.median(steps) > 2000)
    units = {"acc": "m/s2", "gyro": "dps" if is_dot else "rad/s"}
    names = ["" if re.search("SampleTime|UTC", name) else name for name in layout.names]
    names[names.index("PacketCounter")] = "sample"
    if len(steps):
        names = ["" if "time" in name.lower() else name for name in names]
        names[layout.names.index("SampleTimeFine")] = "time"
        return Dialect("xsens", names, units, options={"time_unit": "us" if is_dot else "10000/s"})
    # A velocity increment is the acceleration times the sample period.
    acc, gain = (
        np.linalg.norm([layout.named(f"{name}_{axis}") for axis in "XYZ"], axis=0)
        for name in ("Acc", "VelInc")
    )
    rates = (acc / np.maximum(gain, 1e-6))[np.isfinite(acc) & (gain > 1e-6)]
    if len(rates) and not options.file_rate_hz and not stated_rate_hz(layout.preamble):
        rate_hz = float(np.rint(np.median(rates)))
        agree = np.mean(np.abs(rates - rate_hz) < rate_hz / 200) > 0.9
        if agree and limits.SLOWEST_HZ <= rate_hz <= limits.FASTEST_HZ:
            source.notes.append(
                f"the file gives no rate; its velocity increments show {rate_hz:g} Hz"
            )
            return Dialect("xsens", names, units, rate_hz=rate_hz)
    return Dialect("xsens", names, units)


def eeglab(source: Source, options: ReadOptions) -> Dialect | None:
    """EEGLAB's text export: a time column, then a column of microvolts for each electrode."""
    layout = source.layout
    found = {at: name for at, name in enumerate(map(electrode, layout.names)) if name}
    # Force plates and insoles have columns such as Fz, F1 and P2 too, but not from two rows.
    rows = {name.rstrip("0123456789z") for name in found.values()}
    if len(rows) < 2 or 2 * len(found) <= layout.width or not any("C" in row for row in rows):
        return None
    names = [f"eeg_{found[at]}_uv" if at in found else n for at, n in enumerate(layout.names)]
    # A dead electrode's column is empty, and would take every row with it.
    names = [name if any(layout.column(at)) else "" for at, name in enumerate(names)]
    in_ms = np.abs(np.diff(layout.named("time"))) > _SHORTEST_EEG_STEP_MS
    is_timed = "time" in map(str.lower, names)
    return Dialect(
        "eeglab", names, {"time": "ms" if 2 * in_ms.sum() > len(in_ms) else "s"} if is_timed else {}
    )
