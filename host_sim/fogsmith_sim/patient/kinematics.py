"""Where a leg's segments are and how they are turned. World axes: x and y level, z up."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from fogsmith_sim.patient import cycle
from fogsmith_sim.patient.cycle import GRAVITY_M_S2, Floats
from fogsmith_sim.patient.person import Person
from fogsmith_sim.patient.script import Bout, Stride
from fogsmith_sim.patient.seated import Posture

# Points of a segment, as (forward, up) in metres from the joint at its lower end.
_TOE = (0.14, -0.07)
_HEEL = (-0.05, -0.07)
_FOOT_SENSOR = (0.06, -0.01)
_THIGH_SENSOR = (0.0, 0.15)
_IMPACT_HZ = 14.0
# The size of the tremble in each activity, relative to a trembling freeze.
_TREMBLE = {"trembling": (0.7, 1.3), "shuffling": (0.4, 0.7), "akinesia": (0.08, 0.2)}


@dataclass(frozen=True)
class Pose:
    """A sensor's place, and its segment's yaw, then pitch, then roll."""

    position_m: Floats
    """Three rows: x, y, z."""
    yaw_rad: Floats
    pitch_rad: Floats
    roll_rad: Floats


def stride_phase(strides: list[Stride], time_s: Floats) -> Floats:
    """Strides completed so far, with the fraction of the current one."""
    edges_s = [0.0, *(edge for stride in strides for edge in (stride.start_s, stride.end_s))]
    return np.asarray(np.interp(time_s, edges_s, np.arange(len(edges_s)) // 2))


def move_leg(
    person: Person,
    bouts: list[Bout],
    strides: list[Stride],
    time_s: Floats,
    outward: float,
    rng: np.random.Generator,
    posture: Posture | None = None,
) -> dict[str, Pose]:
    """Poses of the foot, shank and thigh sensors. `outward` is 1 on the left, -1 on the right."""
    posture = posture or Posture.upright(len(time_s))
    progress = stride_phase(strides, time_s)
    index, phase = progress.astype(int), progress % 1
    # One more stride, of no length, stands for the time after the last.
    length_m = np.array([*(stride.length_m for stride in strides), 0.0])
    turn_rad = np.radians([*(stride.turn_deg for stride in strides), 0.0])
    advance, clearance = cycle.ADVANCE(phase), cycle.CLEARANCE(phase)

    heading_rad = np.cumsum(turn_rad) - turn_rad
    direction_rad = heading_rad + turn_rad / 2
    step_m = length_m * np.array([np.cos(direction_rad), np.sin(direction_rad)])
    ground_m = (np.cumsum(step_m, axis=1) - step_m)[:, index] + step_m[:, index] * advance
    yaw_rad = heading_rad[index] + turn_rad[index] * advance
    facing = np.array([np.cos(yaw_rad), np.sin(yaw_rad)])

    size = person.vigour * _swing_size(strides, time_s)
    tremble_rad = np.radians(person.tremble_deg) * _tremble(person, bouts, time_s, rng)
    sway_rad = np.radians(person.sway_deg) * _wander(time_s, 0.5, rng)
    # Short steps are flat-footed, so the foot's roll shrinks faster than the shank's swing.
    toe_rad = np.radians(cycle.TOE_ROLL_DEG(phase)) * size**1.2 + 0.35 * tremble_rad
    heel_rad = np.radians(cycle.HEEL_ROLL_DEG(phase)) * size**1.5
    shank_rad = np.radians(cycle.SHANK_DEG(phase)) * size + tremble_rad + sway_rad
    thigh_rad = np.radians(cycle.THIGH_DEG(phase)) * size - 0.8 * tremble_rad + sway_rad
    roll_rad = outward * np.radians(5.0) * size * clearance
    toe_rad += posture.toe_rad
    heel_rad += posture.heel_rad
    shank_rad += posture.shank_rad
    thigh_rad += posture.thigh_rad
    roll_rad += posture.roll_rad
    yaw_rad += posture.yaw_rad

    # The ankle rides over the toes as the heel lifts, and over the heel as the foot lands.
    ankle_m = np.add(_TOE, _HEEL)[:, None] - _turned(_TOE, toe_rad) - _turned(_HEEL, heel_rad)
    ankle_m[1] += 0.03 * size * clearance + _impact_m(person, strides, time_s)
    ankle_m += [posture.forward_m, posture.up_m]
    knee_m = ankle_m + _turned((0.0, person.shank_m), shank_rad)

    def pose(joint_m: Floats, sensor: tuple[float, float], pitch_rad: Floats) -> Pose:
        forward_m, up_m = joint_m + _turned(sensor, pitch_rad)
        # A seated leg rolls about its foot, which carries the sensor sideways.
        aside_m = up_m * np.sin(posture.roll_rad) * [facing[1], -facing[0]]
        level_m = ground_m + forward_m * facing + aside_m
        return Pose(np.vstack([level_m, up_m]), yaw_rad, pitch_rad, roll_rad)

    return {
        "foot": pose(ankle_m, _FOOT_SENSOR, toe_rad + heel_rad),
        "shank": pose(ankle_m, (0.0, person.sensor_height_m), shank_rad),
        "thigh": pose(knee_m, _THIGH_SENSOR, thigh_rad),
    }


def _turned(point_m: tuple[float, float], pitch_rad: Floats) -> Floats:
    forward, up = point_m
    cos, sin = np.cos(pitch_rad), np.sin(pitch_rad)
    return np.array([forward * cos + up * sin, up * cos - forward * sin])


def _swing_size(strides: list[Stride], time_s: Floats) -> Floats:
    """How far the joints swing, relative to the model stride. It fades in and out of a walk."""
    knots = [(0.0, 0.0)]
    for before, stride in zip([None, *strides], strides, strict=False):
        size = (stride.length_m / cycle.STRIDE_M) ** 0.8
        fade_s = 0.2 * (stride.end_s - stride.start_s)
        if before is not None and before.end_s == stride.start_s:
            knots.pop()
        else:
            knots.append((stride.start_s, 0.0))
        knots += [(stride.start_s + fade_s, size), (stride.end_s - fade_s, size), (stride.end_s, 0)]
    return np.asarray(np.interp(time_s, *np.array(knots).T))


def _wander(time_s: Floats, scale_s: float, rng: np.random.Generator) -> Floats:
    """Smooth noise of about unit size that changes over `scale_s`."""
    knots_s = np.arange(0.0, time_s[-1] + scale_s, scale_s / 8)
    values = gaussian_filter1d(rng.normal(0.0, 4.0, len(knots_s)), 4.0)
    return np.asarray(np.interp(time_s, knots_s, values))


def _tremble(person: Person, bouts: list[Bout], time_s: Floats, rng: np.random.Generator) -> Floats:
    step_s = time_s[1] - time_s[0]
    sizes = np.array([rng.uniform(*_TREMBLE.get(bout.activity, (0.0, 0.0))) for bout in bouts])
    size = sizes[np.searchsorted([bout.end_s for bout in bouts], time_s, side="right")]
    size = gaussian_filter1d(size, 0.08 / step_s) * np.exp(0.2 * _wander(time_s, 0.6, rng))
    frequency_hz = person.tremble_hz * (1 + 0.1 * _wander(time_s, 0.4, rng))
    angle = 2 * np.pi * np.cumsum(frequency_hz) * step_s
    # Real freezes also hold slower, irregular attempts to step.
    attempts = 0.6 * _wander(time_s, 0.1, rng)
    return np.asarray(size * (np.sin(angle) + 0.1 * np.sin(2 * angle) + attempts))


def _impact_m(person: Person, strides: list[Stride], time_s: Floats) -> Floats:
    """The leg's short vertical ringing after each heel strike."""
    strikes_s = np.array(
        [-1.0, *(s.start_s + cycle.HEEL_STRIKE * (s.end_s - s.start_s) for s in strides)]
    )
    length_m = np.array([0.0, *(stride.length_m for stride in strides)])
    last = np.searchsorted(strikes_s, time_s) - 1
    angle = np.minimum(2 * np.pi * _IMPACT_HZ * (time_s - strikes_s[last]), 60.0)
    peak_m = person.impact_g * length_m[last] * GRAVITY_M_S2 / (2 * np.pi * _IMPACT_HZ) ** 2
    return np.asarray(peak_m * (angle / 3) * np.exp(1 - angle / 3) * np.sin(angle))
