"""What an error suggests is typed just as it stands, and must then give the right answer."""

import json
import re
import shlex

import numpy as np
import pytest

from recordings.test_columns import UNITLESS, header
from recordings.test_time import INDEX
from recordings.walks import (
    ACC,
    EPISODES,
    FROZEN,
    GYRO,
    NAMES,
    RAD,
    TIME,
    G,
    refusal,
    rows,
    text,
    write,
)

SIX = [f"{kind}_{axis}" for kind in ("acc", "gyro") for axis in "xyz"]
TWO = ["time", *(f"imu{n}_{name}" for n in (1, 2) for name in SIX), "fog"]
SIDED = [
    "time",
    *(f"{s}_{n}" for s in ("right_ankle_a", "right_ankle_b", "back") for n in SIX[:3]),
    "fog",
]
GYRO_FILE = text(rows(TIME + 500, None, GYRO, None), ["t", *NAMES[4:7]])
# The file, the words that are typed from the start, and those that a person would fill in.
CASES = {
    "m/s2 as g": (text(rows(acc=ACC * G)), ""),
    "g as m/s2": (text(rows(), header("t", "a{x} (m/s2)", "g{x}")), ""),
    "counts": (text(rows(acc=ACC * 8192), UNITLESS), ""),
    "counts that are no power of two": (text(rows(acc=ACC * 2731), UNITLESS), ""),
    "no header": (text(rows(gyro=None), None), ""),
    "radians as degrees": (text(rows(gyro=GYRO * RAD)), ""),
    "ms as s": (text(rows(TIME * 1000)), ""),
    "a counter": (text(rows(INDEX), ["sample", *NAMES[1:]]), ""),
    "packets": (text(rows(INDEX * 3 // 2), ["packet", *NAMES[1:]]), ""),
    "a wrong clock": (text(rows(TIME / 2)), "--file-rate 64"),
    "two sensors": (text(rows(acc=np.c_[ACC, GYRO], gyro=-np.c_[ACC, GYRO]), TWO), ""),
    "two of three": (text(rows(acc=np.c_[ACC, -ACC], gyro=ACC[:, ::-1]), SIDED), ""),
    "two raters": (
        text(rows(freeze=np.c_[FROZEN, 1 - FROZEN]), [*NAMES[:7], "fog_a", "fog_b"]),
        "",
    ),
    "two clocks": (text(rows(gyro=None), [*NAMES[:4], "fog"]), "--with turns.csv"),
    "labels that fit twice": (text(rows(TIME + 2, freeze=None), NAMES[:7]), "--labels video.csv"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_first_option_that_an_error_names_settles_it(tmp_path, monkeypatch, cli, case):
    content, given = CASES[case]
    monkeypatch.chdir(write(tmp_path, content).parent)
    write(tmp_path, GYRO_FILE, "turns.csv")
    write(tmp_path, "6,9.5\n14.25,17\n", "video.csv")
    words = ["inspect", "walk.csv", "--json", *given.split()]
    status, _, error = cli(*words)
    assert status == 2
    advice = re.search(r"(?<!but )--[a-z-]+[ =][^\s;]*[^\s;,]", error)[0].replace("HZ", "64")
    status, out, error = cli(*words, *shlex.split(advice))
    assert status == 0, error
    found = json.loads(out)
    shank = found["sensors"][0]
    assert (shank["rate_hz"], shank["samples"], shank["mounting"]["up"]) == (64, len(TIME), "-y")
    assert shank["mounting"]["gravity_g"] == pytest.approx(
        np.median(np.linalg.norm(ACC, axis=1)), abs=0.01
    )
    np.testing.assert_allclose(np.array(found["episodes"]) - found["spans"][0][0], EPISODES)
    assert len(found["sensors"]) == (2 if case == "two of three" else 1)


@pytest.mark.parametrize("sides", ["RL", "LR"])
def test_sensors_that_take_turns_are_read_by_the_paths_that_are_named(tmp_path, cli, sides):
    legs = {"R": rows(), "L": rows(acc=-ACC)}
    body = [[side, *legs[side][at]] for at in INDEX for side in sides]
    message = refusal(tmp_path, text(body, ["side", *NAMES]))
    first, second = re.findall(r"as in (?:--with )?([^\s,]+)", message)
    found = json.loads(cli("inspect", first, "--with", second, "--json")[1])
    ups = {sensor["name"]: sensor["mounting"]["up"] for sensor in found["sensors"]}
    assert (ups, found["episodes"]) == ({"shank": "-y", "left_shank": "+y"}, EPISODES)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("walk.gt3x", b"PK\x03\x04", "ActiLife"),
        ("walk.bin", b"Device Identity\r\nDevice Unique Serial Code:1\r\n", "GENEActiv"),
        ("walk.dat", b"MATLAB 7.3 MAT-file", "writetable"),
        ("walk.apdm", b"\x02\x50", "Motion Studio"),
        ("walk.c3d", b"\x02\x50", "C3D"),
        ("walk.json", b'[{"sensor": "Accelerometer", "x": "1"}]', "not Edge Impulse's"),
        ("walk.pkl", b"\x80\x04", "Parquet"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_its_export(tmp_path, name, content, words):
    assert words in refusal(tmp_path, content, name)
