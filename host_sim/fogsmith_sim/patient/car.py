"""A ride through town, as the floor of the car moves."""

from dataclasses import dataclass

import numpy as np

from fogsmith_sim.patient.cycle import GRAVITY_M_S2, Floats
from fogsmith_sim.patient.script import Bout
from fogsmith_sim.patient.shapes import ease, hump, noise, ringing


@dataclass(frozen=True, eq=False)
class Ride:
    force_g: Floats
    """Three rows: forward, left and up, without gravity."""
    yaw_dps: Floats
    pitch_rad: Floats
    roll_rad: Floats
    """Of a passenger's leg, which leans with the car and is rocked by the road."""


def ride_through(bouts: list[Bout], time_s: Floats, rng: np.random.Generator) -> Ride:
    """Zero outside the bouts of `car_ride`."""
    rows = np.zeros((6, len(time_s)))
    for bout in bouts:
        if bout.activity == "car_ride":
            part = slice(*np.searchsorted(time_s, [bout.start_s, bout.end_s]))
            rows[:, part] = _drive(time_s[part], rng)
    return Ride(rows[:3], *rows[3:])


def _drive(time_s: Floats, rng: np.random.Generator) -> Floats:
    """The rows of a `Ride` that starts and ends at rest. The car and the road are drawn."""
    speed_m_s = _speed_m_s(time_s, rng)
    pace = np.sqrt(speed_m_s / 14.0 + 0.01) - 0.1
    # Drivers turn sharply only when slow, which keeps the sideways force near 0.2 g.
    yaw_rad_s = np.tanh(0.6 * noise(time_s, 0.0, 0.08, rng) ** 3) * (
        2.2 * speed_m_s / (speed_m_s**2 + 10.0)
    )
    forward_g = np.gradient(speed_m_s, time_s) / GRAVITY_M_S2
    left_g = speed_m_s * yaw_rad_s / GRAVITY_M_S2

    rough_g = rng.uniform(0.025, 0.07) * pace * np.exp(0.35 * noise(time_s, 0.0, 0.05, rng))
    bounce_hz, wheel_hz = rng.uniform(1.1, 1.7), rng.uniform(10.0, 13.0)

    def road_g() -> Floats:
        body, wheels = noise(time_s, bounce_hz, 0.4, rng), noise(time_s, wheel_hz, 2.0, rng)
        return rough_g * (0.7 * body + 0.5 * wheels + 0.5 * noise(time_s, 5.0, 4.0, rng))

    up_g = road_g()
    for at_s in rng.uniform(time_s[0], time_s[-1], rng.poisson((time_s[-1] - time_s[0]) / 20)):
        part = slice(*np.searchsorted(time_s, [at_s, at_s + 6]))
        pothole = ringing(time_s[part], at_s, wheel_hz) + ringing(time_s[part], at_s, bounce_hz) / 2
        up_g[part] += rng.uniform(0.1, 0.5) * pace[part] * pothole
    engine = np.sin(2 * np.pi * rng.uniform(22.0, 30.0) * time_s)
    up_g += rng.uniform(0.002, 0.012) * engine

    # The body leans about 5 degrees for each g, and a loose knee swings on top of that.
    knee = 6.0 * rough_g * noise(time_s, rng.uniform(2.0, 4.5), 0.8, rng)
    pitch_deg = -3.0 * forward_g + 4.0 * rough_g * noise(time_s, bounce_hz, 0.4, rng) + 0.3 * knee
    roll_deg = rng.uniform(5.0, 20.0) * left_g + knee
    force_g = np.array([forward_g + 0.35 * road_g(), left_g + 0.45 * road_g(), up_g])
    return np.vstack([force_g, np.degrees(yaw_rad_s), np.radians([pitch_deg, roll_deg])])


def _speed_m_s(time_s: Floats, rng: np.random.Generator) -> Floats:
    """Runs from one stop to the next, with a slower stretch in each."""
    speed_m_s = np.zeros(len(time_s))
    start_s = time_s[0] + rng.uniform(0.5, 2.0)
    while start_s < time_s[-1] - 4:
        end_s = min(start_s + rng.uniform(30.0, 120.0), time_s[-1])
        top_m_s = min(rng.uniform(8.0, 22.0), (end_s - start_s) / 2)
        ramp_s = top_m_s / rng.uniform(1.0, 1.6)
        part = slice(*np.searchsorted(time_s, [start_s, end_s]))
        now_s = time_s[part]
        run = ease(now_s, start_s, start_s + ramp_s) * ease(now_s, end_s, end_s - ramp_s)
        speed_m_s[part] = top_m_s * run * (1 - rng.uniform(0.0, 0.7) * hump(now_s, start_s, end_s))
        start_s = end_s + rng.uniform(3.0, 20.0)
    return speed_m_s
