"""`fogsmith strides`."""

import numpy as np

from fogsmith.errors import InputError
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.odometer.mounting import calibrate, require_gyro
from fogsmith.odometer.strides import StrideFinder, Strides
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import Progress, silent
from fogsmith.recordings.counts import delay_s, to_counts
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.workflows.recordings import Recordings, chosen_site, listed, read_one, side_files

# No device has to run this, so the ranges are wide enough for the impacts at a foot.
_WIDE = Imu(acc_g_per_count=1e-3, gyro_dps_per_count=0.07)
_RATES_HZ = (100.0, 256.0)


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
    site = chosen_site([read], reading)
    if site == "thigh" and read.find("foot") and not (reading and reading.site):
        site = "foot"
    require_gyro([read], site, "finding strides")
    sensor = read.sensor(site)
    rate_hz = float(np.clip(sensor.rate_hz, *_RATES_HZ))
    found = measure(read, Inputs(rate_hz, _WIDE.channels(site, gyro=True)), sensor_height_m)
    name = next(name for name, each in read.sensors.items() if each is sensor)
    progress(f"{read.name}: {len(found)} strides at the {name.replace('_', ' ')}")
    if output is not None:
        write_file(output, found.to_csv())
    return found


def measure(recording: Recording, inputs: Inputs, height_m: float | None = None) -> Strides:
    segments = to_counts(recording, inputs)
    if not any(len(segment.counts) >= inputs.rate_hz for segment in segments):
        raise InputError(f"{recording.name}: too short: a stride needs 1 s without a gap")
    calibration = calibrate(segments, inputs, inputs.sensors[0], height_m)
    bias = np.rint(np.append(np.zeros(3), calibration.gyro_bias_dps) / inputs.per_count)
    find = StrideFinder(inputs, calibration.mounting)
    lag_s = delay_s(recording, inputs)
    tables = [
        find(
            np.clip(segment.counts - bias, -32768, 32767).astype(np.int16), segment.start_s - lag_s
        )
        for segment in segments
    ]
    return Strides(*np.vstack(tables).T)
