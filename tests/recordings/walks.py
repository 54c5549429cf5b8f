"""A small labelled walk, and the ways to write it to a file."""

from functools import cache

import numpy as np
import pytest

from fogsmith.errors import InputError
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.read import read_recording

RATE_HZ = 64
EPISODES = [[6.0, 9.5], [14.25, 17.0]]
TIME = np.arange(20 * RATE_HZ) / RATE_HZ
FROZEN = (np.searchsorted(np.ravel(EPISODES), TIME, side="right") % 2).astype(int)
NAMES = "time_s acc_x_g acc_y_g acc_z_g gyro_x_dps gyro_y_dps gyro_z_dps freeze".split()  # noqa: SIM905
INPUTS = Inputs(52.0, Imu().channels("shank", gyro=True))
G, RAD = 9.80665, np.pi / 180


def motion(time_s):
    """Smooth, so that it can be sampled on any clock: steps at 0.9 Hz and a 5.5 Hz tremble."""
    turn = 2 * np.pi * time_s[:, None]
    step, tremble = np.sin(0.9 * turn + np.arange(6)), np.sin(5.5 * turn + np.arange(6) ** 2)
    gravity = np.array([0.1, -0.98, 0.15, 0, 0, 0])
    return gravity + step * [0.4, 0.2, 0.1, 20, 35, 110] + tremble * [0.1, 0.1, 0.05, 5, 8, 20]


VALUES = motion(TIME).round(4)
ACC, GYRO = VALUES[:, :3], VALUES[:, 3:]


def rows(time=TIME, acc=ACC, gyro=GYRO, freeze=FROZEN):
    """Cells as text; None leaves columns out."""
    parts = [np.asarray(p).reshape(len(p), -1) for p in (time, acc, gyro, freeze) if p is not None]
    table = zip(*(part.tolist() for part in parts), strict=True)
    return [[_text(cell) for part in row for cell in part] for row in table]


def _text(cell):
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def text(body=None, names=NAMES, sep=",", end="\n"):
    table = [*([names] if names else []), *(rows() if body is None else body)]
    return "".join(sep.join(row) + end for row in table)


@cache
def clean_text():
    return text()


def write(folder, content, name="walk.csv"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, content, name="walk.csv", **options):
    return read_recording(write(folder, content, name), ReadOptions(**options))


def refusal(folder, content, name="walk.csv", **options):
    with pytest.raises(InputError) as caught:
        read(folder, content, name, **options)
    assert "\n" not in str(caught.value)
    return str(caught.value)


def assert_is_the_walk(recording, *, zero_s=0.0, slack_s=1e-4, labelled=True, sensor="shank"):
    """The same rate, samples and labels as the clean file gives."""
    found = recording.sensor(sensor)
    assert found.rate_hz == RATE_HZ
    np.testing.assert_allclose(found.values, VALUES[:, : len(found.channels)], atol=1e-6)
    np.testing.assert_allclose(found.time_s - zero_s, TIME, atol=slack_s)
    if labelled:
        np.testing.assert_allclose(recording.episodes - zero_s, EPISODES, atol=slack_s)


def counts(recording):
    return np.concatenate([segment.counts for segment in to_counts(recording, INPUTS)])


def has_note(recording, words):
    return any(words in note for note in recording.notes)
