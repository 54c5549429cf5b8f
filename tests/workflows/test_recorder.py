"""`recorder`, and the way from an empty board to one that cues."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import fogsmith
from board_rig import OWN_NRF, SHIPPED, XIAO, rig
from fogsmith.detection.compiled import segments_of
from fogsmith.emit.firmware.board import load_board
from fogsmith.flashlog.uf2 import read_uf2
from fogsmith.workflows.boards import blank_clips
from fogsmith.workflows.recorder import recorder

RELEASED_DIARY = Path(__file__).parents[1] / "stored/v1/diary.bin"


@pytest.fixture(scope="module")
def recorders(tmp_path_factory):
    def folder_of(name):
        folder = tmp_path_factory.getbasetemp() / f"recorder-{name}"
        if not folder.exists():
            recorder(name, folder)
        return folder

    return folder_of


def counts_of(recording, folder):
    inputs = fogsmith.load_model(folder).detector.inputs
    return np.concatenate([segment.counts for segment in segments_of(recording, inputs)])


def test_verify_compares_the_boards_own_decisions(recorders, walk_csv, cli, tmp_path):
    folder, dump = recorders(XIAO), tmp_path / "CURRENT.UF2"
    status, out, errors = cli("simulate", folder, walk_csv, "--dump", dump, "--json")
    summary = json.loads(out)
    assert status == 0 and summary["cues"] == 0 and "estimate from an emulator" in errors
    status, out, _ = cli("verify", folder, dump)
    assert status == 0 and f"made the host's {summary['decisions']} decisions" in out
    status, _, errors = cli("tune", folder, "--level", 2)
    assert status == 2 and "recorder" in errors


def test_a_real_walk_is_recorded_read_back_trained_on_and_cued(recorders, data, tmp_path):
    walk = fogsmith.read_recording(data / "desouza" / "SUB01_1.txt")
    for name in SHIPPED:
        dump = tmp_path / f"{name}.{'uf2' if name == XIAO else 'bin'}"
        fogsmith.simulate(recorders(name), walk, dump=dump)
        recorded = fogsmith.read_recording(dump)
        assert np.array_equal(
            counts_of(recorded, recorders(name)), counts_of(walk, recorders(name))
        )
        assert recorded.episodes == pytest.approx(walk.episodes, abs=0.07)

        built = fogsmith.build(dump, tmp_path / name, patient="P01", board=name)
        worn = fogsmith.simulate(built.folder, recorded)
        assert worn.summary.cues and worn.cue[walk.frozen_at(worn.time_s)].mean() > 0.5


def test_the_xiao_holds_fifteen_minutes_of_the_walk_that_packs_worst(recorders, data, tmp_path):
    walk = fogsmith.read_recording(data / "desouza" / "SUB05_1.txt")
    sensor = walk.sensor("shank")
    rows = np.arange(round(15 * 60 * sensor.rate_hz))
    long = replace(
        sensor, time_s=rows / sensor.rate_hz, values=sensor.values[rows % len(sensor.values)]
    )
    walk = replace(walk, sensors={"shank": long}, spans=np.array([[0, 900.0]]), episodes=None)
    folder, dump = recorders(XIAO), tmp_path / "dump.bin"
    assert not fogsmith.simulate(folder, walk, dump=dump).summary.warnings
    assert np.array_equal(counts_of(fogsmith.read_recording(dump), folder), counts_of(walk, folder))


def test_a_board_without_room_is_refused(tmp_path):
    (tmp_path / "board.toml").write_text(OWN_NRF.replace("0x26000", "0x36000"))
    with pytest.raises(fogsmith.InputError, match="no flash to record in"):
        recorder(tmp_path, tmp_path / "out")
    with pytest.raises(fogsmith.InputError, match="keeps no clips"):
        blank_clips(tmp_path, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_blank_clips_covers_the_clips_and_nothing_else(cli, tmp_path):
    assert cli("boards", XIAO, "--blank-clips", tmp_path / "blank.uf2")[0] == 0
    blocks = read_uf2((tmp_path / "blank.uf2").read_bytes(), "", 0xADA52840)
    assert blocks == dict.fromkeys(load_board(XIAO).clips[::256], b"\xff" * 256)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_released_diary_goes_on_under_the_new_image(name, tmp_path):
    released = fogsmith.diary(RELEASED_DIARY).boots
    it = rig(name)
    board = it.emulated(RELEASED_DIARY.read_bytes().ljust(len(it.board.diary), b"\xff"))
    board.run(it.counts)
    (tmp_path / "dump.bin").write_bytes(board.dump()[1])
    *older, new = fogsmith.diary(tmp_path / "dump.bin").boots
    assert tuple(older) == released and (new.number, new.patient) == (5, it.model.patient)
