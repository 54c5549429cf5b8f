"""Simulated recordings as files."""

import numpy as np

from fogsmith.recordings.simulated import simulated_recording

HEADER = "time_s,acc_x_g,acc_y_g,acc_z_g,gyro_x_dps,gyro_y_dps,gyro_z_dps"


def write_walk(path, seed=0, duration_s=120, labels=True):
    recording = simulated_recording(seed, duration_s, with_eeg=False)
    shank = recording.sensor("shank")
    columns = [shank.time_s, shank.values]
    formats = ["%.6f"] * 7
    if labels:
        columns.append(recording.frozen_at(shank.time_s))
        formats.append("%d")
    header = HEADER + (",freeze" if labels else "")
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, np.column_stack(columns), formats, ",", header=header, comments="")
    return path
