"""Finds how a sensor sat on the leg, and its gyroscope's bias, from the walking in a recording."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import GYRO, Inputs
from fogsmith.odometer.reference import Motion
from fogsmith.odometer.settings import AXIS_UNIT, LARGEST_BIAS_DPS, Axis, Mounting
from fogsmith.odometer.swings import Cut, cut_strides
from fogsmith.recordings.counts import Segment
from fogsmith.recordings.recording import Recording

USUAL_HEIGHT_M = 0.10
HIGHEST_M = 0.5
_PIECE_S = 30
_MOST_PIECES = 12
_WINDOW_S = 3
_CLEAR_SWING_DEG = 15
# The heel starts to lift in late stance, which makes the sensor seem about this much higher.
_HEEL_LIFT_M = 0.04
# In m/s² per rad/s. Evidence that is weaker than this leaves the bias near zero.
_BIAS_RIDGE = 10.0


@dataclass(frozen=True, eq=False)
class Calibration:
    mounting: Mounting
    gyro_bias_dps: Floats
    """What is left of it where the kernel has found no still moment to learn it from."""
    forward_axis: Axis
    """Level when the leg is calm, and along the walk. It may point either way."""


def require_gyro(recordings: Sequence[Recording], site: str, needed_by: str) -> None:
    for recording in recordings:
        if not set(GYRO) <= set(recording.sensor(site).channels):
            raise InputError(
                f"{recording.name}: the {site} sensor has no gyroscope, which {needed_by} needs. "
                "Export the gyroscope too, or add its file with --with"
            )


def calibrate(
    segments: Sequence[Segment], inputs: Inputs, site: str, height_m: float | None = None
) -> Calibration:
    """Of the IMU in the first six channels. With no height, a shank sensor's is estimated."""
    if not site.endswith(("shank", "foot")):
        raise InputError(f"strides are measured at the shank or the foot, not the {site}")
    if height_m is not None and not 0 <= height_m <= HIGHEST_M:
        raise InputError(
            f"the sensor's height above the ankle is 0 to {HIGHEST_M:g} m, not {height_m:g}"
        )
    rate, on_foot = inputs.rate_hz, site.endswith("foot")
    pieces = _liveliest(segments, inputs)
    motions = [Motion.of(piece, rate) for piece in pieces]
    up, axis = _axes(np.concatenate(pieces))
    pitches = [piece[:, 3:] @ axis for piece in pieces]
    swing_axis = _rounded(axis * _swing_sign(pitches, motions, on_foot) * AXIS_UNIT)
    cuts = [cut_strides(piece[:, 3:], rate, Mounting(swing_axis)) for piece in pieces]
    if on_foot:
        height_m = 0.0
    elif height_m is None:
        height_m = float(np.clip(_height_m(motions, cuts, up), USUAL_HEIGHT_M, 0.4))
    return Calibration(
        mounting=Mounting(swing_axis, _rounded(1000 * height_m * up)),
        gyro_bias_dps=_bias_dps(motions, cuts, height_m * up),
        forward_axis=_rounded(np.cross(up, axis) * AXIS_UNIT),
    )


def _rounded(vector: Floats) -> tuple[int, int, int]:
    x, y, z = np.rint(vector).astype(int).tolist()
    return x, y, z


def _liveliest(segments: Sequence[Segment], inputs: Inputs) -> list[Floats]:
    """A few minutes tell as much as hours do."""
    size = round(_PIECE_S * inputs.rate_hz)
    pieces = [
        piece
        for segment in segments
        for piece in np.array_split(segment.counts[:, :6], max(len(segment.counts) // size, 1))
    ]
    pieces.sort(key=lambda piece: -np.abs(piece[:, 3:], dtype=float).sum())
    return [piece * inputs.per_count[:6] for piece in pieces[:_MOST_PIECES]]


def _axes(samples: Floats) -> tuple[Floats, Floats]:
    """Up, when the leg is at its calmest; and the level axis that it turns about most."""
    gyro = samples[:, 3:]
    speed = np.linalg.norm(gyro, axis=1)
    gravity = samples[speed <= np.quantile(speed, 0.3), :3].mean(axis=0)
    up = gravity / (np.linalg.norm(gravity) or 1.0)
    level = gyro - np.outer(gyro @ up, up)
    return up, np.linalg.eigh(level.T @ level).eigenvectors[:, -1]


def _swing_sign(pitches: Sequence[Floats], motions: Sequence[Motion], on_foot: bool) -> int:
    """The sign of the pitch rate in the swing, which is when the sensor travels fastest."""
    travel = []
    for motion in motions:
        windows = max(int(len(motion.acc_m_s2) / (_WINDOW_S * motion.rate_hz)), 1)
        for acc in np.array_split(motion.acc_m_s2, windows):
            velocity = _detrended(np.cumsum(acc, axis=0))
            travel.append(np.sum((velocity - np.median(velocity, axis=0)) ** 2, axis=1))
    pitch, speed = (_standard(np.concatenate(parts)) for parts in (pitches, travel))
    # A shank's swings are also its briefer, faster turns. That still tells when stepping on the
    # spot, and when the sensor sits so high that it travels more evenly.
    skew = 0.0 if on_foot else np.mean(pitch**3)
    return 1 if np.mean(pitch * speed) + 0.5 * skew >= 0 else -1


def _detrended(values: Floats) -> Floats:
    """Less the straight line through the rows. scipy.signal's takes a second to import."""
    ramp = np.arange(len(values)) - (len(values) - 1) / 2
    slope = np.tensordot(ramp, values, axes=1) / (ramp @ ramp or 1.0)
    return np.asarray(values - values.mean(axis=0) - np.multiply.outer(ramp, slope))


def _standard(values: Floats) -> Floats:
    return np.asarray((values - values.mean()) / (values.std() or 1.0))


def _height_m(motions: Sequence[Motion], cuts: Sequence[list[Cut]], up: Floats) -> float:
    """With the foot flat, the velocity follows the angular rate, in proportion to the lever."""
    per_metre, velocities = [], []
    for motion, strides in zip(motions, cuts, strict=True):
        for cut in strides:
            flat = slice(cut.swing.landed + round(0.4 * cut.swing.samples), cut.known)
            if cut.swing.angle_deg > _CLEAR_SWING_DEG and flat.stop - flat.start > 4:
                acc = motion.acc_m_s2[flat]
                velocities.append(_detrended(np.cumsum(acc, axis=0) - acc / 2) / motion.rate_hz)
                unit_levers = [motion.pivoting_m_s(flat, lever) for lever in np.eye(3)]
                per_metre.append(_detrended(np.stack(unit_levers, axis=-1)))
    if len(velocities) < 3:
        return USUAL_HEIGHT_M
    lever_m = np.linalg.lstsq(np.vstack(per_metre).reshape(-1, 3), np.vstack(velocities).ravel())[0]
    return float(lever_m @ up) - _HEEL_LIFT_M


def _bias_dps(motions: Sequence[Motion], cuts: Sequence[list[Cut]], lever_m: Floats) -> Floats:
    """A bias makes gravity seem to turn from one stride to the next."""
    effects, changes = [_BIAS_RIDGE * np.eye(3)], [np.zeros(3)]
    for motion, strides in zip(motions, cuts, strict=True):
        exposure_s = np.cumsum(motion.attitude, axis=0) / motion.rate_hz
        means = []
        for cut in strides:
            rows, duration_s = slice(cut.start, cut.end + 1), (cut.end - cut.start) / motion.rate_hz
            first, last = motion.pivoting_m_s([cut.start, cut.end], lever_m)
            gained = np.trapezoid(motion.acc_m_s2[rows], axis=0) / motion.rate_hz - (last - first)
            if duration_s > 0.5:
                means.append((cut, gained / duration_s, exposure_s[rows].mean(axis=0)))
        for (cut, gravity, exposure), (after, next_gravity, next_exposure) in pairwise(means):
            if after.start - cut.end < 2 * motion.rate_hz:
                effects.append(np.cross((next_exposure - exposure).T, gravity).T)
                changes.append(next_gravity - gravity)
    bias = np.linalg.lstsq(np.vstack(effects), np.concatenate(changes))[0]
    return np.asarray(np.clip(np.degrees(bias), -LARGEST_BIAS_DPS, LARGEST_BIAS_DPS))
