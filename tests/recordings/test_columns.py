"""Headers and units."""

import numpy as np
import pytest

from recordings.walks import (
    ACC,
    GYRO,
    NAMES,
    RAD,
    TIME,
    G,
    assert_is_the_walk,
    clean_text,
    has_note,
    read,
    refusal,
    rows,
    text,
)


def header(time, acc, gyro, freeze="FoG"):
    def three(form):
        return [form.format(x=x, X=x.upper(), n=n) for n, x in enumerate("xyz", 1)]

    return [time, *three(acc), *three(gyro), freeze]


@pytest.mark.parametrize(
    ("names", "scales"),
    [
        (("Timestamp (ms)", "Accel {X} (m/s²)", "Gyro {X} [rad/s]"), (1e3, G, RAD)),
        (("t", "a{x}", "g{x}", "label"), (1, 1, 1)),
        (("TIME", "A{X}", "G{X}", "FREEZE"), (1e3, G, RAD)),
        (("millis", "acc{x}", "gyr{x}", "is_frozen"), (1e3, 1e3, 1)),
        (("timestampNs", "acc{X}", "gyro{X}", "isFoG"), (1e9, G, 1)),
        (("Time [µs]", "Acceleration {x} (m/s^2)", "Angular velocity {x} (°/s)"), (1e6, G, 1)),
        (("time_ms", "acc_{x}_mg", "gyro_{x}_mdps", "fog_label"), (1e3, 1e3, 1e3)),
        (("time_us", "acc_{x}_ms2", "gyro_{x}_rads"), (1e6, G, RAD)),
        (("time.s", "acc_{x}_m_s2", "gyro_{x}_rad_s"), (1, G, RAD)),
        (("Time/s", "{X}-Accel / m s^-2", "{X}-Gyro / deg s^-1"), (1, G, 1)),
        (("elapsed (s)", "{x}-axis (g)", "{x}-axis (deg/s)"), (1, 1, 1)),
        (("seconds", "linear_acceleration.{x}", "angular_velocity.{x}"), (1, G, RAD)),
        (("time", "gF{x}", "w{x}", "Freezing"), (1, 1, RAD)),
        (("Time(s)", "Acc{X}(g)", "As{X}(°/s)"), (1, 1, 1)),
        (("time", "acc_{n}", "gyr_{n}"), (1, G, RAD)),
        (("time", "a_{x}", "g_{x}"), (1, 1, 1)),
        (("time", "{x}acc", "{x}gyro"), (1, 1, 1)),
        (("time", "Acc{X}G", "Gyro{X}Dps"), (1, 1, 1)),
        (("Temps (s)", "Accélération {X} (m/s/s)", "Gyroscope {X} (deg/sec)"), (1, G, 1)),
        (("time", "IMU 1 Accelerometer {X} (G)", "IMU 1 Gyroscope {X} (dps)"), (1, 1, 1)),
    ],
    ids=str,
)
def test_headers_that_a_person_would_understand(tmp_path, names, scales):
    body = rows(TIME * scales[0], ACC * scales[1], GYRO * scales[2])
    recording = read(tmp_path, text(body, header(*names)))
    assert_is_the_walk(recording)
    assert len(recording.sensor("shank").channels) == 6


def test_other_signals_are_not_taken_for_acceleration(tmp_path):
    others = ["mag_{}", "m{}", "FreeAcc_{}", "Gravity {} (g)", "pos_{}", "Angle {} (deg)"]
    extra = [form.format(axis) for form in others for axis in "xyz"]
    body = [["0.5"] * len(extra) + row for row in rows()]
    assert_is_the_walk(read(tmp_path, text(body, extra + NAMES)))


def test_prefixes_name_the_sensors(tmp_path):
    names = ["time_s"]
    for prefix in ("left_thigh_", "R Ankle ", "LShank.", "wrist_"):
        names += [prefix + name for name in NAMES[1:4]]
    acc = np.hstack([ACC[:, ::-1], ACC, -ACC, ACC * 1.01])
    recording = read(tmp_path, text(rows(acc=acc, gyro=None, freeze=None), names))
    assert set(recording.sensors) == {"left_thigh", "right_shank", "left_shank"}
    assert_is_the_walk(recording, labelled=False)
    left = read(tmp_path, text(rows(acc=acc, gyro=None, freeze=None), names), side="left")
    np.testing.assert_array_equal(left.sensor("shank").values, -ACC)


def test_site_names_an_unnamed_sensor(tmp_path):
    recording = read(tmp_path, clean_text(), site="thigh")
    assert (list(recording.sensors), recording.site) == (["thigh"], "thigh")


def test_dead_and_copied_sensors_are_left_out(tmp_path):
    names = ["time_s", *(f"{s}_{n}" for s in ("foot", "shank", "thigh") for n in NAMES[1:4])]
    recording = read(tmp_path, text(rows(TIME, np.hstack([ACC, ACC, 0 * ACC]), None, None), names))
    assert list(recording.sensors) == ["shank"]
    assert has_note(recording, "foot: it is a copy of shank")
    assert has_note(recording, "thigh: it is all zeros")


def test_insoles_eeg_and_states_in_a_plain_csv(tmp_path):
    names = [*NAMES[:4], "left_insole_cell_0_n", "left_insole_cell_1_n", "eeg_Fz_uv", "state"]
    states = np.where(TIME < 5, "walking", "small_steps")
    places = "# left_insole_cell_xy_mm: 1 2 -3 40.5\n"
    recording = read(tmp_path, places + text(rows(freeze=states), names))
    np.testing.assert_array_equal(recording.sensors["left_insole"].values, GYRO[:, :2])
    assert recording.sensors["left_insole"].cell_xy_mm.tolist() == [[1, 2], [-3, 40.5]]
    assert recording.sensors["eeg"].channels == ("Fz",)
    assert recording.states == ((0, 5, "walking"), (5, 20, "small_steps"))


UNITLESS = header("time", "a{x}", "g{x}")
TWO_IMUS = ["time", *(f"imu{n}_acc_{x}" for n in (1, 2) for x in "xyz"), "fog"]
OPAQUE = ["T1", *(f"Ch{n}" for n in range(1, 7)), "Mark"]
ROLES = ["time", "acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z", "freeze"]


@pytest.mark.parametrize(
    ("body", "names", "message", "remedy"),
    [
        (rows(acc=ACC * G), NAMES, "--acc-unit m/s2", {"acc_unit": "m/s2"}),
        (rows(), header("t", "a{x} (m/s2)", "g{x}"), "--acc-unit g", {"acc_unit": "g"}),
        (rows(acc=ACC * 4096), UNITLESS, "--acc-unit 4096/g", {"acc_unit": "4096/g"}),
        (rows(acc=ACC / 0.000244), NAMES, "raw counts", {"acc_unit": "0.244mg"}),
        (rows(acc=ACC * 2), NAMES, "not 1 g", {"acc_unit": "2/g"}),
        (rows(gyro=GYRO * RAD), NAMES, "--gyro-unit rad/s", {"gyro_unit": "rad/s"}),
        (rows(), header("t", "a{x}", "g{x} [rad/s]"), "--gyro-unit dps", {"gyro_unit": "dps"}),
        (rows(gyro=GYRO * 16.4), UNITLESS, "--gyro-unit", {"gyro_unit": "16.4/dps"}),
        (rows(gyro=GYRO / 0.07), header("t", "a{x}", "g{x} (LSB)"), "raw", {"gyro_unit": "70mdps"}),
        (rows(TIME * 1000), NAMES, "--time-unit ms", {"time_unit": "ms"}),
        (rows(), ["time_ms", *NAMES[1:]], "--time-unit s", {"time_unit": "s"}),
        (rows(TIME * 32768), UNITLESS, "", {"time_unit": "32768/s"}),
        (rows(TIME * 64), UNITLESS, "--file-rate", {"file_rate_hz": 64}),
        (rows(TIME * 64), NAMES, "--file-rate", {"file_rate_hz": 64}),
        (rows(time=None), NAMES[1:], "--file-rate", {"file_rate_hz": 64}),
        (rows(), None, "--columns", {"columns": ROLES}),
        (rows(), OPAQUE, "--columns", {"columns": [f"{r}={n}" for r, n in zip(ROLES, OPAQUE)]}),  # noqa: B905
        (
            rows(acc=-ACC, gyro=ACC),
            TWO_IMUS,
            "--columns acc_x=2,acc_y=3,acc_z=4",
            {"columns": ["acc_x=5", "acc_y=6", "acc_z=7"]},
        ),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_an_unclear_file_names_the_option_that_settles_it(tmp_path, body, names, message, remedy):
    assert message in refusal(tmp_path, text(body, names))
    assert_is_the_walk(read(tmp_path, text(body, names), **remedy))


def test_the_columns_that_are_offered_keep_their_site(tmp_path):
    names = ["time", *(f"{site} acc {axis}" for site in ("waist", "lumbar") for axis in "xyz")]
    assert "--columns back_acc_x=2," in refusal(tmp_path, text(rows(gyro=ACC, freeze=None), names))


def test_light_and_temperature_are_no_gyroscope(tmp_path):
    body = rows(TIME + 1_700_000_000, gyro=np.rint(GYRO + 250), freeze=None)
    assert len(read(tmp_path, text(body, None)).sensor("shank").channels) == 3


def test_a_stated_unit_is_checked_too(tmp_path):
    assert "not 1 g" in refusal(tmp_path, clean_text(), acc_unit="m/s2")
    assert "not understood" in refusal(tmp_path, clean_text(), acc_unit="furlongs")
    assert "give 64 Hz" in refusal(tmp_path, clean_text(), file_rate_hz=100)
    assert has_note(read(tmp_path, clean_text(), gyro_unit="rad/s"), "turns too fast")


@pytest.mark.parametrize("scale", [1, 3, G])
def test_acceleration_without_gravity_is_refused(tmp_path, scale):
    free = (ACC - ACC.mean(axis=0)) * scale
    for names in (NAMES, UNITLESS):
        assert "with gravity" in refusal(tmp_path, text(rows(acc=free), names))


def test_a_missing_axis_is_named(tmp_path):
    body = [row[:3] for row in rows()]
    assert "no z axis" in refusal(tmp_path, text(body, NAMES[:3]))


def test_rows_that_take_turns_between_sensors_are_refused(tmp_path):
    body = [[side, *row] for row in rows() for side in ("L", "R")]
    assert "take turns" in refusal(tmp_path, text(body, ["sensor", *NAMES]))
