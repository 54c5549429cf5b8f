"""Each stride of a recording, from a shank or foot IMU in any mounting."""

import numpy as np

from fogsmith.errors import InputError
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.odometer.mounting import calibrate
from fogsmith.odometer.strides import StrideFinder, Strides
from fogsmith.recordings.counts import delay_s, to_counts
from fogsmith.recordings.recording import Recording

# No device has to run this, so the ranges are wide enough for the impacts at a foot.
_WIDE = Imu(acc_g_per_count=1e-3, gyro_dps_per_count=0.07)
_RATES_HZ = (100.0, 256.0)


def measuring_inputs(recording: Recording, site: str) -> Inputs:
    rate_hz = float(np.clip(recording.sensor(site).rate_hz, *_RATES_HZ))
    return Inputs(rate_hz, _WIDE.channels(site, gyro=True))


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
