"""What an IMU strapped to a moving segment reads."""

import numpy as np
from scipy.spatial.transform import Rotation

from fogsmith_sim.patient.car import Ride
from fogsmith_sim.patient.cycle import GRAVITY_M_S2, Floats
from fogsmith_sim.patient.kinematics import Pose

_ASKEW_DEG = 6.0
_NOISE = (0.003,) * 3 + (0.15,) * 3
_BIAS = (0.008,) * 3 + (0.5,) * 3


def read_imu(pose: Pose, rate_hz: float, rng: np.random.Generator, ride: Ride) -> Floats:
    """A row per sample: acceleration in g, then angular rate in deg/s.

    The axes are x forward, y left and z up, but for a strap that sits a few degrees askew.
    """
    force_g = np.zeros_like(pose.position_m)
    force_g[:, 1:-1] = np.diff(pose.position_m, 2) * rate_hz**2 / GRAVITY_M_S2
    x, y, z = force_g[0], force_g[1], force_g[2] + 1.0
    yaw_dps, pitch_dps, roll_dps = (
        np.degrees(np.gradient(angle)) * rate_hz
        for angle in (pose.yaw_rad, pose.pitch_rad, pose.roll_rad)
    )

    x, y = _into_frame(x, y, pose.yaw_rad)
    acc = list(ride.force_g + np.array([x, y, z]))
    gyro = [np.zeros_like(x), pitch_dps, yaw_dps + ride.yaw_dps]
    for vector in (acc, gyro):
        vector[2], vector[0] = _into_frame(vector[2], vector[0], pose.pitch_rad)
        vector[1], vector[2] = _into_frame(vector[1], vector[2], pose.roll_rad)
    gyro[0] = gyro[0] + roll_dps

    strap = Rotation.from_rotvec(rng.normal(0.0, _ASKEW_DEG, 3), degrees=True).as_matrix()
    ideal = np.vstack([strap @ acc, strap @ gyro]).T
    return np.asarray(ideal + rng.normal(0.0, _BIAS) + rng.standard_normal(ideal.shape) * _NOISE)


def _into_frame(first: Floats, second: Floats, angle_rad: Floats) -> tuple[Floats, Floats]:
    """Two components, seen from a frame that is turned from the first axis towards the second."""
    cos, sin = np.cos(angle_rad), np.sin(angle_rad)
    return cos * first + sin * second, cos * second - sin * first
