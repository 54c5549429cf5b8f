"""Gravity, judged on a pendulum whose physics is exact, and added where it comes apart."""

import numpy as np
import pytest

from fogsmith.recordings.read import read_recording
from recordings.walks import ACC, GYRO, NAMES, RAD, TIME, G, read, refusal, rows, text, write

UNITLESS = ["time", "ax", "ay", "az", *NAMES[4:7]]


def shank(swing_deg, stride_hz, bounce_g=0.0):
    """Acceleration without gravity, gravity, both in g, and deg/s, 0.4 m below the knee."""
    beat = 2 * np.pi * stride_hz
    angle = swing_deg * RAD * np.sin(beat * TIME)
    speed = swing_deg * RAD * beat * np.cos(beat * TIME)
    up = np.column_stack([np.sin(angle), np.cos(angle), 0 * TIME])
    swing = 0.4 / G * np.column_stack([-(beat**2) * angle, speed**2, 0 * TIME])
    gyro = np.column_stack([0 * TIME, 0 * TIME, speed / RAD])
    return swing + up * bounce_g * np.sin(2 * beat * TIME)[:, None], up, gyro


def table(acc, gyro, names):
    return text(rows(TIME, acc.round(5), gyro, None), names[: 4 if gyro is None else 7])


@pytest.mark.parametrize("movement", [(30, 0.9), (45, 1.4, 1.0), (45, 1.6, 1.0), (8, 1.0, 1.0)])
@pytest.mark.parametrize("unit", [1, G])
def test_walking_running_and_jumping_are_read(tmp_path, movement, unit):
    free, up, gyro = shank(*movement)
    names = [name.replace("_g", "_g" if unit == 1 else "_m_s2") for name in NAMES]
    # Without a gyroscope, a sprint needs its unit stated.
    stated = {"acc_unit": "g" if unit == 1 else "m/s2"} if movement[0] > 40 else {}
    for turns, options in ((gyro, {}), (None, stated)):
        found = read(tmp_path, table((free + up) * unit, turns, names), **options).sensor("shank")
        np.testing.assert_allclose(found.values[:, :3], free + up, atol=1e-4)


@pytest.mark.parametrize("swing_deg", [12, 18, 22, 26, 30, 45])
@pytest.mark.parametrize("names", [UNITLESS, NAMES], ids=["no unit", "as g"])
def test_a_swinging_leg_without_gravity_is_refused_whatever_its_size(tmp_path, swing_deg, names):
    free, _, gyro = shank(swing_deg, 0.9)
    for scale in (1, G):
        assert "with gravity" in refusal(tmp_path, table(free * scale, gyro, names))


@pytest.mark.parametrize(("swing_deg", "stride_hz", "share"), [(34, 0.8, 0.5), (43, 0.5, 0.9)])
def test_a_swings_pull_that_averages_one_is_no_gravity(tmp_path, swing_deg, stride_hz, share):
    free = shank(swing_deg, stride_hz)[0] * G * share
    assert 0.85 < free[:, 1].mean() < 1.1
    for names in (UNITLESS, NAMES, ["time", "ax_m_s2", "ay_m_s2", "az_m_s2"]):
        assert "with gravity" in refusal(tmp_path, table(free, None, names))


def test_a_runs_raw_counts_are_given_their_true_scale(tmp_path):
    free, up, _ = shank(35, 1.3, 1.0)
    assert np.linalg.norm((free + up).mean(axis=0)) > 1.2
    assert "--acc-unit 2048/g" in refusal(tmp_path, table((free + up) * 2048, None, UNITLESS))


def test_a_run_without_gravity_in_g_is_refused(tmp_path):
    free = shank(45, 1.4)[0]
    assert 0.85 < free[:, 1].mean() < 1.1
    assert "with gravity" in refusal(tmp_path, table(free, None, NAMES))


def test_standing_still_shows_that_gravity_is_missing(tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.02, ACC.shape)
    acc = np.where(TIME[:, None] < 12, ACC, noise)
    assert "holds no gravity" in refusal(tmp_path, table(acc, None, UNITLESS))


def test_nearly_weightless_moments_without_a_unit_are_a_question(tmp_path):
    free, up, _ = shank(8, 1.0, 1.3)
    assert "state --acc-unit g" in refusal(tmp_path, table(free + up, None, UNITLESS))
    assert read(tmp_path, table(free + up, None, UNITLESS), acc_unit="g").duration_s == 20


FREE, UP, TURNS = shank(22, 0.9)
LOGGER = ["time", "seconds_elapsed", "z", "y", "x"]
STAMPS = np.c_[1_700_000_000 * 10**9 + np.rint(TIME * 1e9).astype(int), TIME].astype(object)


def logged(values):
    return text(rows(STAMPS, values[:, ::-1], None, None), LOGGER)


def phyphox(name, values, unit="m/s^2"):
    return text(
        rows(TIME, values, None, None), ["Time (s)", *(f"{name}{a} ({unit})" for a in "XYZ")]
    )


PHONES = {
    "sensor logger": {"Accelerometer.csv": logged(FREE * G), "Gravity.csv": logged(UP * G)},
    "linear": {
        "Linear Acceleration.csv": phyphox("Linear Acceleration ", FREE * G),
        "Gravity.csv": phyphox("Gravity ", UP * G),
    },
    "bare axes": {"a_acc.csv": phyphox("", FREE * G), "a_grav.csv": phyphox("", UP * G)},
    "already there": {
        "Accelerometer.csv": phyphox("Acceleration ", (FREE + UP) * G),
        "Gravity.csv": phyphox("Gravity ", UP * G),
    },
    "one table": {
        "a.csv": text(
            rows(TIME, UP, FREE, None),
            ["time", *(f"{kind}.{a}" for kind in ("gravity", "userAcceleration") for a in "xyz")],
        )
    },
}


@pytest.mark.parametrize("phone", PHONES)
def test_gravity_that_comes_apart_is_added_once(tmp_path, phone):
    for name, content in PHONES[phone].items():
        write(tmp_path, content, name)
    found = read_recording(tmp_path)
    np.testing.assert_allclose(found.sensor("shank").values, FREE + UP, atol=1e-9)
    assert sorted(path.name for path in found.paths) == sorted(PHONES[phone])


@pytest.mark.parametrize("length", [0, 300])
def test_a_file_of_gravity_that_is_not_needed_spoils_nothing(tmp_path, length):
    lines = phyphox("Gravity ", UP * G).splitlines(keepends=True)
    write(tmp_path, "".join(lines[: length + 1]), "Gravity.csv")
    found = read(tmp_path, phyphox("Acceleration ", (FREE + UP) * G), "Accelerometer.csv")
    np.testing.assert_allclose(found.sensor("shank").values, FREE + UP, atol=1e-9)


def test_a_sensor_that_is_rolled_over_holds_gravity(tmp_path):
    acc = np.column_stack([np.sin(2 * TIME), np.cos(2 * TIME), 0 * TIME])
    assert read(tmp_path, table(acc, None, UNITLESS)).duration_s == 20


def test_sensor_logger_without_its_gravity_is_told_which_file_it_needs(tmp_path):
    write(tmp_path, logged(GYRO * RAD), "Gyroscope.csv")
    assert "Gravity.csv" in refusal(tmp_path, logged(FREE * G), "Accelerometer.csv")
    write(tmp_path, logged(UP * G), "Gravity.csv")
    write(tmp_path, logged(TURNS * RAD), "Gyroscope.csv")
    found = read_recording(tmp_path).sensor("shank")
    np.testing.assert_allclose(found.values, np.c_[FREE + UP, TURNS], atol=1e-9)


def test_every_kind_of_everyday_activity_is_read(data):
    paths = [
        *(data / "everyday/dsads/P1").glob("*_left*"),
        *sorted(data.glob("everyday/hugadb/*/*"))[::8],
    ]
    activities = {name for path in paths for *_, name in read_recording(path).activities}
    assert {"running", "jumping", "sitting"} <= activities
