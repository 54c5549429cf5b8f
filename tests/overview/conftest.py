from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from fogsmith.recordings.recording import Sensor
from fogsmith.recordings.simulated import simulated_recording


@pytest.fixture(scope="session")
def walk():
    whole = simulated_recording(1, 180)
    return replace(whole, name="walk.csv", sensors={"shank": whole.sensor("shank")})


@pytest.fixture(scope="session")
def night(walk):
    """From 23:30: the walk, 40 minutes on a table, a gap of two hours, and the walk again."""
    shank = walk.sensor("shank")
    rate_hz, moved = shank.rate_hz, shank.values
    table = np.random.default_rng(0).normal(0, 0.003, (round(2400 * rate_hz), 6))
    table[:, 2] += 1
    time_s = np.arange(2 * len(moved) + len(table)) / rate_hz
    time_s[-len(moved) :] += 7200
    return replace(
        walk,
        name="night.csv",
        sensors={
            "shank": Sensor(shank.channels, rate_hz, time_s, np.vstack([moved, table, moved]))
        },
        spans=np.array([[0.0, 2580], [9780, 9960]]),
        episodes=None,
        states=(),
        clock_zero=datetime(2026, 3, 1, 23, 30),
    )
