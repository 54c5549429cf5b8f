"""What a leg does in a seat: sitting down, shifting, tapping, a rest tremor, and standing up."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from fogsmith_sim.patient.cycle import GRAVITY_M_S2, Floats
from fogsmith_sim.patient.script import SEATED, TRANSFERS, Bout
from fogsmith_sim.patient.shapes import bursts, ease, hump, noise, ringing

_THIGH_M = 0.42
_SOLE_M = 0.14
"""From the ankle to the toes: what a lifted heel turns about."""


@dataclass(frozen=True, eq=False)
class Posture:
    """What is added to a standing leg, at each sample."""

    thigh_rad: Floats
    shank_rad: Floats
    roll_rad: Floats
    yaw_rad: Floats
    toe_rad: Floats
    """A roll over the toes, which lifts the heel."""
    heel_rad: Floats
    """A roll over the heel, negative as the toes lift."""
    forward_m: Floats
    up_m: Floats

    @classmethod
    def upright(cls, count: int) -> "Posture":
        return cls(*np.zeros((8, count)))

    def __getitem__(self, part: slice) -> "Posture":
        """A view, through which that part can be changed."""
        return Posture(*(values[part] for values in vars(self).values()))


def sit(
    bouts: list[Bout], time_s: Floats, shank_m: float, restless: float, rng: np.random.Generator
) -> Posture:
    """One leg's posture. `restless` scales its tapping and tremor."""
    posture = Posture.upright(len(time_s))
    tremor_hz = rng.uniform(4.2, 5.8)
    for in_seat, group in groupby(bouts, lambda bout: bout.activity in SEATED + TRANSFERS):
        stay = list(group)
        if in_seat:
            part = slice(*np.searchsorted(time_s, [stay[0].start_s, stay[-1].end_s]))
            _stay(posture[part], time_s[part], stay, shank_m, rng)
    for bout in bouts:
        part = slice(*np.searchsorted(time_s, [bout.start_s, bout.end_s]))
        if bout.activity == "foot_tapping":
            _tap(posture[part], time_s[part], restless, rng)
        elif bout.activity == "rest_tremor":
            _shake(posture[part], time_s[part], tremor_hz, restless, rng)
    posture.thigh_rad[:] -= posture.toe_rad * _SOLE_M / _THIGH_M
    return posture


def _stay(
    leg: Posture, time_s: Floats, stay: list[Bout], shank_m: float, rng: np.random.Generator
) -> None:
    """From sitting down until standing again, or until the session ends."""
    down, last = stay[0], stay[-1]
    seated = ease(time_s, down.start_s, down.end_s)
    # The knees go forward over the feet while the weight is lowered or raised.
    leg.shank_rad[:] += np.radians(rng.uniform(10, 25)) * hump(time_s, down.start_s, down.end_s)
    landing_g, landing_hz = rng.uniform(0.05, 0.4), rng.uniform(4.0, 8.0)
    landing_m = landing_g * GRAVITY_M_S2 / (2 * np.pi * landing_hz) ** 2
    leg.forward_m[:] += landing_m * ringing(time_s, down.end_s - 0.4, landing_hz)
    until_s, straining = last.end_s, hump(time_s, down.start_s, down.end_s)
    if last.activity == "standing_up":
        until_s, rise_s = last.start_s, last.start_s + 0.4 * (last.end_s - last.start_s)
        seated -= ease(time_s, rise_s, last.end_s)
        leg.shank_rad[:] += np.radians(rng.uniform(10, 25)) * hump(time_s, rise_s - 0.3, last.end_s)
        straining += hump(time_s, last.start_s, last.end_s)
    leg.thigh_rad[:] -= np.radians(rng.uniform(75, 95)) * seated
    leg.shank_rad[:] += np.radians(rng.uniform(0.1, 0.4)) * straining * noise(time_s, 2, 2, rng)
    leg.roll_rad[:] += np.radians(rng.uniform(0.1, 0.4)) * straining * noise(time_s, 1, 2, rng)

    # The foot is put somewhere else now and then, and drawn back under the knee to stand up.
    moves = []
    at_s, patience_s = down.end_s + rng.uniform(0.0, 2.0), rng.uniform(10.0, 60.0)
    while at_s < until_s - 2:
        moves.append((at_s, np.radians(rng.uniform([-40, -12, -15], [20, 12, 15]))))
        at_s += 2 + rng.exponential(patience_s)
    if last.activity == "standing_up":
        moves.append((until_s, np.zeros(3)))
    held_rad = np.zeros(3)
    for at_s, angles_rad in moves:
        end_s = at_s + rng.uniform(0.6, 1.2)
        moved = ease(time_s, at_s, end_s)
        pitch_rad, roll_rad, yaw_rad = angles_rad - held_rad
        leg.shank_rad[:] += pitch_rad * moved
        leg.roll_rad[:] += roll_rad * moved
        leg.yaw_rad[:] += yaw_rad * moved
        leg.forward_m[:] -= shank_m * pitch_rad * moved
        leg.up_m[:] += rng.uniform(0.0, 0.03) * hump(time_s, at_s, end_s)
        leg.up_m[:] += rng.uniform(0.0, 4e-4) * ringing(time_s, end_s - 0.1, 14.0)
        held_rad = angles_rad


def _beat(time_s: Floats, hz: float, jitter: float, rng: np.random.Generator) -> Floats:
    """The phase of a rhythm whose rate wanders by the share `jitter`."""
    rate_hz = hz * (1 + jitter * noise(time_s, 0.0, 0.4, rng))
    return np.asarray(2 * np.pi * np.cumsum(rate_hz) * (time_s[1] - time_s[0]))


def _tap(leg: Posture, time_s: Floats, restless: float, rng: np.random.Generator) -> None:
    """The heel bounces on the calf's own spring, or the toes beat time against the floor."""
    size = restless * bursts(time_s, (3.0, 25.0), (0.5, 6.0), 0.5, rng)
    size *= np.exp(0.15 * noise(time_s, 0.0, 0.5, rng))
    if rng.random() < 0.5:
        lift = size * (1 - np.cos(_beat(time_s, rng.uniform(3.5, 6.5), 0.04, rng))) / 2
        leg.toe_rad[:] += np.radians(rng.uniform(1.5, 5.0)) * lift
    else:
        # The floor stops the foot short, so each tap ends in a knock.
        swing = np.sin(_beat(time_s, rng.uniform(1.5, 3.5), 0.05, rng) / 2)
        lift = size * (np.hypot(swing, 0.15) - 0.15)
        leg.heel_rad[:] -= np.radians(rng.uniform(3.0, 9.0)) * lift
    leg.shank_rad[:] += np.radians(rng.uniform(-1.0, 1.0)) * lift
    leg.roll_rad[:] += np.radians(rng.uniform(-0.6, 0.6)) * lift


def _shake(
    leg: Posture, time_s: Floats, hz: float, restless: float, rng: np.random.Generator
) -> None:
    """A rest tremor: steady in rate, it builds over seconds, waxes, wanes and pauses."""
    size = bursts(time_s, (10.0, 90.0), (1.0, 8.0), 2.5, rng)
    size *= restless * np.exp(rng.uniform(-1.4, 0.4) + 0.3 * noise(time_s, 0.0, 0.15, rng))
    angle, overtone = _beat(time_s, hz, 0.02, rng), rng.uniform(0.02, 0.12)

    def wave() -> Floats:
        own = angle + rng.uniform(0, 2 * np.pi)
        return np.asarray(size * (np.sin(own) + overtone * np.sin(2 * own)))

    # The ankle pumps the heel, the hip wags the knee, and the knee rocks the shank.
    leg.toe_rad[:] += np.radians(rng.uniform(0.2, 1.2)) * (1.1 * size + wave())
    leg.roll_rad[:] += np.radians(rng.uniform(0.2, 1.2)) * wave()
    leg.shank_rad[:] += np.radians(rng.uniform(0.2, 1.0)) * wave()
    leg.yaw_rad[:] += np.radians(rng.uniform(0.0, 0.6)) * wave()
