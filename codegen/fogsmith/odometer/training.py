"""The first steps of training any method that measures strides."""

from collections.abc import Sequence

from fogsmith.detection.compiled import segments_of
from fogsmith.errors import InputError, NothingToLearnError
from fogsmith.model.inputs import Inputs
from fogsmith.odometer.mounting import Calibration, calibrate, require_gyro
from fogsmith.odometer.settings import Mounting
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Job

RATE_HZ = 104.0
MOUNTING_NOTE = "Wear the sensor on the same leg, and turned the same way, as in the recording."


def imu_inputs(recordings: Sequence[Recording], job: Job, site: str) -> Inputs:
    if not job.gyro:
        raise InputError(f"{job.method} needs the gyroscope; use it, or choose another method")
    require_gyro(recordings, site, job.method)
    return Inputs(job.imu.rate_hz or RATE_HZ, job.imu.channels(site, gyro=True))


def mounting_of(
    recordings: Sequence[Recording], inputs: Inputs, height_m: float | None = None
) -> Mounting:
    return calibration_of(recordings, inputs, height_m).mounting


def calibration_of(
    recordings: Sequence[Recording], inputs: Inputs, height_m: float | None = None
) -> Calibration:
    """Of the first sensor of the inputs."""
    segments = [segment for recording in recordings for segment in segments_of(recording, inputs)]
    if not segments:
        raise NothingToLearnError(f"{recordings[0].name}: has no samples inside the experiment")
    return calibrate(segments, inputs, inputs.sensors[0], height_m)
