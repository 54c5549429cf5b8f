"""`fogsmith strides`."""

import numpy as np

from fogsmith.odometer.measure import measure, measuring_inputs
from fogsmith.odometer.mounting import require_gyro
from fogsmith.odometer.strides import Strides
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.site import site_warnings
from fogsmith.workflows.recordings import Recordings, chosen_site, listed, read_one, side_files


def strides(
    recording: Recordings,
    output: StrPath | None = None,
    *,
    sensor_height_m: float | None = None,
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Strides:
    """Measures each stride with the compiled C, from a shank or foot IMU in any mounting.

    A shank sensor's height above the ankle joint is estimated unless it is given.
    """
    recording = listed(recording)
    refuse_overwrite(output, [*recording, *side_files(reading)])
    read = read_one(recording, reading, progress)
    refuse_overwrite(output, [read])
    site = chosen_site([read], reading)
    if site == "thigh" and read.find("foot") and not (reading and reading.site):
        site = "foot"
    require_gyro([read], site, "finding strides")
    found = measure(read, measuring_inputs(read, site), sensor_height_m)
    for warning in site_warnings(read, (site,)):
        progress(f"warning: {warning}")
    name = next(name for name, each in read.sensors.items() if each is read.sensor(site))
    progress(f"{read.name}: {len(found)} strides at the {name.replace('_', ' ')}{_typical(found)}")
    if output is not None:
        write_file(output, found.to_csv())
    return found


def _typical(found: Strides) -> str:
    if not len(found):
        return ""
    short_m, median_m, long_m = np.quantile(found.length_m, [0.25, 0.5, 0.75])
    return (
        f", {found.length_m.sum():,.1f} m in all. Median length {median_m:.2f} m (half are "
        f"{short_m:.2f} to {long_m:.2f} m), cadence {120 * np.median(found.cadence_hz):.0f} steps "
        "a minute"
    )
