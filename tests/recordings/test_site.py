from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.recordings.site import site_warnings
from plain_csv import HEADER


def worn_at(recording, sensor, site, channels=6):
    moved = replace(sensor, channels=sensor.channels[:channels], values=sensor.values[:, :channels])
    return site_warnings(replace(recording, sensors={site: moved}), (site,))


@pytest.mark.parametrize("channels", [3, 6])
@pytest.mark.parametrize("site", ["shank", "thigh", "foot"])
def test_a_leg_is_a_leg(site, channels):
    walk = simulated_recording(0, 60)
    assert worn_at(walk, walk.sensor(site), site, channels) == []
    assert "moves like one on a leg" in worn_at(walk, walk.sensor(site), "back", channels)[0]


@pytest.mark.parametrize("command", ["detect", "strides", "summary"])
def test_each_command_warns_of_a_trunk_read_as_a_shank(command, cli, tmp_path):
    time_s = np.arange(3000) / 100
    step, stride = np.sin(2 * np.pi * 1.8 * time_s), np.sin(2 * np.pi * 0.9 * time_s)
    trunk = [0.15 * step, 0.1 * stride, 1 + 0.25 * step, 10 * stride, 15 * step, 20 * stride]
    path = tmp_path / "walk.csv"
    np.savetxt(path, np.column_stack([time_s, *trunk]), "%.4f", ",", header=HEADER, comments="")
    status, _, errors = cli(command, path)
    assert status == 0
    assert "warning: walk.csv: the shank sensor moves like one on the trunk" in errors


def test_real_trunks_and_shanks_are_told_apart(data):
    paths = [*data.glob("daphnet/*.txt"), *data.glob("oday_original/*.xlsx")]
    trunks_found = []
    for recording in map(fogsmith.read_recording, paths):
        assert site_warnings(recording, ("shank", "back")) == []
        trunks_found.append(bool(worn_at(recording, recording.sensor("back"), "shank")))
    assert sum(trunks_found) >= 15 and len(paths) == 16
    for recording in map(fogsmith.read_recording, data.glob("desouza/SUB*_1.txt")):
        assert site_warnings(recording, ("shank",)) == []
