"""Files that belong together: companions, sidecars, labels beside a recording, and studies."""

import hashlib

import numpy as np
import pytest

from fogsmith.errors import InputError
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.read import read_recording, read_recordings
from fogsmith.recordings.study import study_files
from recordings.test_text_forms import zipped
from recordings.walks import (
    NAMES,
    RAD,
    TIME,
    VALUES,
    G,
    assert_is_the_walk,
    clean_text,
    motion,
    read,
    refusal,
    rows,
    text,
    write,
)

ACC_FILE = text(rows(gyro=None, freeze=None), NAMES[:4])
LABELS = "start,end\n6,9.5\n14.25,17\n"


def gyro_file(time_s=TIME, zero_s=0.0, names=("t", "x", "y", "z")):
    return text(rows(time_s + zero_s, None, motion(time_s)[:, 3:].round(4) * RAD, None), names)


def assert_has_the_gyroscope(recording):
    shank = recording.sensor("shank")
    assert len(shank.values) >= len(TIME) - 1
    assert np.abs(shank.values - motion(shank.time_s))[4:-4].max() < 0.5


@pytest.mark.parametrize("rate_hz", [50, 64, 200])
def test_a_gyroscope_on_another_clock_is_joined(tmp_path, rate_hz):
    time_s = 0.007 + np.arange(20 * rate_hz) / rate_hz
    gyro = write(tmp_path, gyro_file(time_s, names=["t", "gx", "gy", "gz"]), "b.csv")
    recording = read(tmp_path, ACC_FILE, companions=gyro)
    assert_has_the_gyroscope(recording)
    assert recording.other_files == (("b.csv", hashlib.sha256(gyro.read_bytes()).hexdigest()),)


def test_a_phones_files_find_each_other(tmp_path):
    files = {"Accelerometer.csv": ACC_FILE, "Gyroscope.csv": gyro_file(), "Light.csv": "t,lx\n1,2"}
    paths = [write(tmp_path / "phone", content, name) for name, content in files.items()]
    packed = write(tmp_path, zipped(**files, **{"meta/time.csv": "a"}), "phone.zip")
    for given in ([paths[0]], paths[1::-1], [tmp_path / "phone"], [packed]):
        (recording,) = read_recordings(given)
        np.testing.assert_allclose(recording.sensor("shank").values, VALUES, atol=1e-9)
    with pytest.raises(InputError, match="a gyroscope but no accelerometer"):
        read_recording(paths[1])


def test_clocks_with_different_zeros_need_an_offset(tmp_path):
    gyro = write(tmp_path, gyro_file(zero_s=500), "gyro.csv")
    assert "--with-offset=-500.000" in refusal(tmp_path, ACC_FILE, companions=gyro)
    assert_has_the_gyroscope(read(tmp_path, ACC_FILE, companions=gyro, companion_offset_s=-500))


def test_signals_may_fill_different_rows_of_one_file(tmp_path):
    later = TIME + 0.005
    acc = [[*row, "", "", ""] for row in rows(gyro=None, freeze=None)]
    gyro = [[r[0], "", "", "", *r[1:]] for r in rows(later, None, motion(later)[:, 3:], None)]
    body = [row for pair in zip(acc, gyro, strict=True) for row in pair]
    assert_has_the_gyroscope(read(tmp_path, text(body, NAMES[:7])))


def test_each_signal_may_have_its_own_time_column(tmp_path):
    later = TIME + 0.005
    body = rows(gyro=np.c_[later, motion(later)[:, 3:]], freeze=None)
    assert_has_the_gyroscope(read(tmp_path, text(body, [*NAMES[:4], "time_s", *NAMES[4:7]])))


def test_sensors_in_other_files_keep_their_own_rates(tmp_path):
    time_s = np.arange(2000) / 100
    thigh = write(tmp_path, text(rows(time_s, motion(time_s), None, None), NAMES[:7]), "b.csv")
    assert f"--with left_thigh={thigh}" in refusal(tmp_path, clean_text(), companions=thigh)
    recording = read(tmp_path, clean_text(), companions=f"left_thigh={thigh}")
    assert_is_the_walk(recording)
    assert recording.sensors["left_thigh"].rate_hz == 100


def test_sidecars_keep_the_options(tmp_path):
    write(tmp_path, 'site = "foot"\nacc_unit = "4096/g"\nfile-rate = 64\n', "fogsmith.toml")
    own = 'site = "thigh"\ncolumns = "acc_x,acc_y,acc_z"\nlabels = "v/a.csv"\n'
    write(tmp_path, own.encode("utf-8-sig"), "walk.fogsmith.toml")
    write(tmp_path, LABELS, "v/a.csv")
    raw = text(rows(None, VALUES[:, :3] * 4096, None, None), None)
    assert_is_the_walk(read(tmp_path, raw), sensor="thigh")
    assert list(read(tmp_path, raw, site="shank").sensors) == ["shank"]


@pytest.mark.parametrize(
    "line", ["rate = 64", 'file_rate = "a"', "site = knee", 'site = "knee"', "version = 2"]
)
def test_a_bad_sidecar_is_named(tmp_path, line):
    write(tmp_path, line, "walk.fogsmith.toml")
    assert "walk.fogsmith.toml: " in refusal(tmp_path, clean_text())


def test_several_recordings_each_get_their_labels(tmp_path):
    walks = [write(tmp_path, ACC_FILE + "\n" * n, f"{n}.csv") for n in (0, 1)]
    labels = [write(tmp_path, LABELS, "0_labels.csv"), write(tmp_path, "1,2", "b.txt")]
    beside, bare = read_recordings(walks)
    assert (len(beside.episodes), bare.episodes) == (2, None)
    given = read_recordings(walks, ReadOptions(labels=labels[::-1]))
    assert [len(recording.episodes) for recording in given] == [1, 2]
    with pytest.raises(InputError, match="once for each recording"):
        read_recordings(walks, ReadOptions(labels=labels[0]))
    with pytest.raises(InputError, match="same recording"):
        read_recordings([walks[0], walks[0]])


@pytest.mark.parametrize(
    "name", ["absent.csv", "absent/walk.csv", "walk.csv/sheet", "a" * 300, "a\0"]
)
def test_a_missing_file_is_named(tmp_path, name):
    write(tmp_path, clean_text())
    with pytest.raises(InputError, match=name[:6].strip("\0")):
        read_recording(tmp_path / name)


STUDY = {
    "P01/on.csv": "a", "P01/on_labels.csv": "a", "P01/on.eaf": "a", "P01/.hidden.csv": "a",
    "P01/visit2/off.CSV.gz": "a", "P01/~$on.xlsx": "a", "P01/video.mp4": "a",
    "P02/walk_acc.csv": "a", "P02/walk_gyro.csv": "a", "P02/README.txt": "a",
    "P03/a.csv": "a", "P03/rated.csv": "a", "P03/a.fogsmith.toml": 'labels = "rated.csv"',
    "LICENSE.txt": "a", "patients.csv": "a",
}  # fmt: skip


def test_a_study_is_a_folder_or_a_zip_of_patients(tmp_path):
    for name, content in STUDY.items():
        write(tmp_path / "study", content, name)
    packed = write(tmp_path, zipped(**{f"all/{k}": v for k, v in STUDY.items()}), "study.zip")
    for root in (tmp_path / "study", packed):
        names = {patient: [p.name for p in paths] for patient, paths in study_files(root).items()}
        assert names == {"P01": ["on.csv", "off.CSV.gz"], "P02": ["walk_acc.csv"], "P03": ["a.csv"]}
    for root in (tmp_path / "study/P02", tmp_path / "absent", tmp_path / "study/patients.csv"):
        with pytest.raises(InputError, match="sub-folder"):
            study_files(root)


def test_a_data_sets_zip_is_read_in_place(tmp_path):
    walk = text(rows(acc=VALUES[:, :3] * G), ["time", "ax", "ay", "az", *NAMES[4:]])
    files = {f"release/dataset/{name}.txt": walk for name in ("S01R01", "S01R02", "S02R01")}
    study = study_files(write(tmp_path, zipped(**files, **{"release/doc/a.txt": "a"}), "d.zip"))
    assert {patient: len(paths) for patient, paths in study.items()} == {"S01": 2, "S02": 1}
    assert_is_the_walk(read_recording(study["S02"][0]))
