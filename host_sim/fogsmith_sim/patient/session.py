"""One simulated visit: the signals, and the truth behind them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from fogsmith_sim.patient import cycle
from fogsmith_sim.patient.car import ride_through
from fogsmith_sim.patient.cycle import Floats
from fogsmith_sim.patient.imu import read_imu
from fogsmith_sim.patient.kinematics import move_leg, stride_phase
from fogsmith_sim.patient.person import Person
from fogsmith_sim.patient.script import (
    FREEZES,
    Bout,
    Plan,
    Stride,
    follow_plan,
    other_leg,
    write_script,
)
from fogsmith_sim.patient.seated import sit


@dataclass(frozen=True, eq=False)
class Leg:
    imus: Mapping[str, Floats]
    """By `foot`, `shank` and `thigh`: rows of acceleration in g, then angular rate in deg/s."""
    strides: tuple[Stride, ...]
    """Those that end within the session."""
    phase: Floats
    """From 0 at one mid-stance to 1 at the next, and 0 between walks. See `cycle`."""

    @property
    def contact(self) -> NDArray[np.bool_]:
        """Whether the foot is on the ground."""
        return (self.phase < cycle.TOE_OFF) | (self.phase >= cycle.HEEL_STRIKE)


@dataclass(frozen=True, eq=False)
class Session:
    person: Person
    rate_hz: float
    time_s: Floats
    bouts: tuple[Bout, ...]
    """End to end, timed by the right leg. The left follows half a stride later."""
    legs: Mapping[str, Leg]
    """By `right` and `left`."""

    @property
    def activity(self) -> NDArray[np.str_]:
        """At each sample, a key of `GAIT_STATE`, or one of `SEATED` or `TRANSFERS`."""
        index = np.searchsorted([bout.end_s for bout in self.bouts], self.time_s, side="right")
        return np.array([bout.activity for bout in self.bouts])[index]

    @property
    def frozen(self) -> NDArray[np.bool_]:
        return np.isin(self.activity, FREEZES)


def simulate(seed: int = 0, duration_s: float = 600.0, rate_hz: float = 104.0) -> Session:
    """Each seed is another person, on another walk."""
    if duration_s < 1:
        raise ValueError(f"a session lasts at least 1 s, not {duration_s:g} s")
    rng = np.random.default_rng(seed)
    person = Person.draw(rng)
    bouts, strides = write_script(person, duration_s, rng)
    return _act(person, bouts, strides, duration_s, rate_hz, rng)


def simulate_plan(seed: int, plan: Plan, rate_hz: float = 104.0) -> Session:
    """The person of that seed does what the plan says, as in `[("sitting", 60), ("walking", 20)]`.

    Sitting down and standing up are added, so read the times from `bouts`. The right leg taps and
    trembles more than the left, as a rule. The insoles and the EEG know nothing of seats.
    """
    rng = np.random.default_rng(seed)
    person = Person.draw(rng)
    bouts, strides = follow_plan(person, plan, rng)
    return _act(person, bouts, strides, bouts[-1].end_s, rate_hz, rng)


def _act(
    person: Person,
    bouts: list[Bout],
    right: list[Stride],
    duration_s: float,
    rate_hz: float,
    rng: np.random.Generator,
) -> Session:
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    # Seats draw from a stream of their own, so that they change no walk.
    (seat_rng,) = rng.spawn(1)
    ride = ride_through(bouts, time_s, seat_rng)
    legs = {}
    for side, strides, outward, restless in (
        ("right", right, -1.0, 1.0),
        ("left", other_leg(right), 1.0, seat_rng.uniform(0.0, 0.3)),
    ):
        posture = sit(bouts, time_s, person.shank_m, restless, seat_rng)
        posture.shank_rad[:] += ride.pitch_rad
        posture.roll_rad[:] += ride.roll_rad
        poses = move_leg(person, bouts, strides, time_s, outward, rng, posture)
        legs[side] = Leg(
            imus={site: read_imu(pose, rate_hz, rng, ride) for site, pose in poses.items()},
            strides=tuple(stride for stride in strides if stride.end_s <= duration_s),
            phase=stride_phase(strides, time_s) % 1,
        )
    bouts[-1] = replace(bouts[-1], end_s=duration_s)
    return Session(person, rate_hz, time_s, tuple(bouts), legs)
