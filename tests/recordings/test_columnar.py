"""Parquet, Edge Impulse's JSON, and APDM's HDF5 and CSV. All are written here."""

import io
import json
import sys
from datetime import UTC, datetime

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from fogsmith.recordings.study import study_files
from recordings.test_formats import INDEX, KAGGLE
from recordings.test_text_forms import zipped
from recordings.test_time import MICROS, UNIX_S
from recordings.walks import (
    ACC,
    FROZEN,
    GYRO,
    NAMES,
    RAD,
    TIME,
    VALUES,
    G,
    assert_is_the_walk,
    read,
    refusal,
    rows,
    text,
    write,
)

STAMPS = MICROS + UNIX_S * 10**6
SIGNALS = dict(zip(NAMES[1:7], VALUES.T, strict=True))


def parquet(columns, **how):
    buffer = io.BytesIO()
    pq.write_table(pa.table(columns), buffer, **how)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "clock", "zero_s"),
    [
        ("time_s", TIME, 0),
        ("timestamp", STAMPS * 1000, UNIX_S),
        ("when", pa.array(STAMPS, pa.timestamp("us")), UNIX_S),
        ("__index_level_0__", pa.array(STAMPS, pa.timestamp("us", "UTC")), UNIX_S),
        ("elapsed", pa.array(MICROS, pa.duration("us")), 0),
    ],
    ids=range(5),
)
@pytest.mark.parametrize(
    "labels",
    [FROZEN == 1, pa.array(np.array(["walk", "FOG"])[FROZEN]).dictionary_encode()],
    ids=["flags", "words"],
)
def test_parquet_is_read_like_a_csv(tmp_path, name, clock, zero_s, labels):
    content = parquet(
        {**SIGNALS, "fog": labels, "tags": [[1]] * len(TIME), name: clock}, row_group_size=500
    )
    recording = read(tmp_path, content, "walk.parquet")
    assert_is_the_walk(recording, zero_s=zero_s)
    assert (recording.format, bool(recording.started)) == ("parquet", bool(zero_s))


def test_a_small_parquet_file_that_stands_for_a_huge_table_is_refused(tmp_path):
    path = tmp_path / "walk.parquet"
    pq.write_table(pa.table({name: np.ones(1_100_000) for name in NAMES[:4]}), path)
    assert "200 times its size" in refusal(tmp_path, path.read_bytes(), path.name)
    long = pa.DictionaryArray.from_arrays(np.zeros(len(TIME), np.int32), ["a" * 5000])
    pq.write_table(pa.table({"time": TIME, "activity": long}), path, store_schema=False)
    assert "4096 characters" in refusal(tmp_path, path.read_bytes(), path.name)


def test_parquet_keeps_a_data_sets_layout_its_patients_and_its_holes(tmp_path):
    acc = ACC.astype(np.float32)
    daily = read(
        tmp_path,
        zipped(**{"a.parquet": parquet(dict(zip(KAGGLE, [INDEX, *acc.T], strict=False)))}),
        "a.zip",
    )
    np.testing.assert_array_equal(daily.sensor("back").values, acc)
    assert daily.sensor("back").rate_hz == 100
    holed = {"time_s": TIME, **SIGNALS, "acc_x_g": pa.array(ACC[:, 0], mask=INDEX == 9)}
    assert np.abs(read(tmp_path, parquet(holed)).sensor("shank").values - VALUES).max() < 0.02
    path = write(tmp_path, parquet({**holed, "subject": INDEX // 640}), "all.parquet")
    assert list(study_files(path)) == ["0", "1"]


def edge_impulse(**changes):
    names = ["accX", "accY", "accZ", "gyrX", "gyrY", "gyrZ", "magX"]
    axes = [
        {"name": n, "units": u}
        for n, u in zip(names, ["m/s2"] * 3 + ["dps"] * 3 + ["N/A"], strict=True)
    ]
    values = np.c_[ACC * G, GYRO, TIME].tolist()
    payload = {"device_type": "A", "interval_ms": 15.625, "sensors": axes, "values": values}
    return {
        "protected": {"ver": "v1", "alg": "none"},
        "signature": "0",
        "payload": payload | changes,
    }


@pytest.mark.parametrize(("indent", "encoding"), [(None, "utf-8"), (1, "utf-8-sig"), (1, "utf-16")])
def test_edge_impulse(tmp_path, indent, encoding):
    recording = read(tmp_path, json.dumps(edge_impulse(), indent=indent).encode(encoding), "a.json")
    assert_is_the_walk(recording, labelled=False)
    assert (recording.format, len(recording.sensor("shank").channels)) == ("edge-impulse", 6)


@pytest.mark.parametrize(
    "change", [{"interval_ms": 0}, {"values": [[1, 2]]}, {"values": ["Ref-BINARY"]}]
)
def test_a_broken_edge_impulse_sample_is_refused(tmp_path, change):
    assert "Edge Impulse" in refusal(tmp_path, json.dumps(edge_impulse(**change)), "a.json")


OPALS = {"Lumbar": ACC[:, ::-1], "Right Ankle": ACC, "Left Ankle": -ACC, "Left Wrist": ACC * 1.01}


def opals(version, count=None, edit=lambda file: None):
    h5py = pytest.importorskip("h5py")
    buffer = io.BytesIO()
    with h5py.File(buffer, "w") as file:
        if version < 5:
            file.attrs["MonitorLabelList"] = np.array(list(OPALS), "S20")
            file.attrs["CaseIdList"] = np.array([f"SI-00{n}" for n in range(4)], "S12")
        for number, (label, acc) in enumerate(OPALS.items()):
            group = file.create_group(f"SI-00{number}" if version < 5 else f"Sensors/{number}")
            if version == 5:
                group.create_group("Configuration").attrs["Label 0"] = np.bytes_(label)
            # The left ankle's Opal stops early.
            kept = slice(count or (1000 if label == "Left Ankle" else None))
            group["Time"] = STAMPS[kept].astype(np.uint64)
            for signal, values in (("Accelerometer", acc * G), ("Gyroscope", GYRO * RAD)):
                group[signal if version == 5 else f"Calibrated/{signal}s"] = values[kept]
        edit(file)
    return buffer.getvalue()


def assert_are_the_opals(recording):
    assert set(recording.sensors) == {"back", "right_shank", "left_shank"}
    assert_is_the_walk(recording, zero_s=UNIX_S, labelled=False)
    np.testing.assert_allclose(
        recording.sensors["left_shank"].values[:1000], np.c_[-ACC, GYRO][:1000]
    )
    assert (recording.format, recording.started) == ("apdm", datetime.fromtimestamp(UNIX_S, UTC))


@pytest.mark.parametrize("version", [4, 5])
def test_apdm_hdf5(tmp_path, version):
    assert_are_the_opals(read(tmp_path, opals(version), "walk.h5"))


def test_apdm_csv(tmp_path):
    top, signals, axes = ["Format=7"], ["Time"], [""]
    for number, label in enumerate(OPALS):
        top += [str(1000 + number), "", "", label, "", "", ""]
        signals += ["Accelerometer", "", "", "Gyroscope", "", "", "Barometer"]
        axes += [*"XYZXYZ", ""]
    values = np.hstack([np.c_[acc * G, GYRO * RAD, TIME] for acc in OPALS.values()])
    assert_are_the_opals(
        read(tmp_path, text([signals, axes, *rows(STAMPS, values, None, None)], top))
    )


def test_hdf5_says_what_it_needs(tmp_path, monkeypatch):
    content = opals(5, 9, lambda file: file.move("Sensors", "Processed"))
    assert "no Opal's samples" in refusal(tmp_path, content, "walk.h5")
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert "fogsmith[apdm]" in refusal(tmp_path, content, "walk.h5")


def test_hdf5_leads_to_no_other_file(tmp_path):
    def elsewhere(file):
        del file["Sensors/1/Time"]
        other = str(write(tmp_path, bytes(80), "other"))
        file.create_dataset("Sensors/1/Time", (9,), "u8", external=[(other, 0, 72)])

    assert "kept in another file" in refusal(tmp_path, opals(5, 9, elsewhere), "walk.h5")
