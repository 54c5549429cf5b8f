"""`simulate` and `boards`, and the way from a build to a diary."""

import json
import shutil
from pathlib import Path

import pytest

import fogsmith
from board_rig import NANO, OWN_RP, SHIPPED, XIAO, rig, spoil_scores_from_frame_9
from fogsmith.flashlog.uf2 import read_uf2
from fogsmith.training.shipped import shipped_model
from fogsmith.workflows.folder import write_build


def built(name, folder):
    write_build(folder, rig(name).model, "c", rig(name).files)
    return folder


@pytest.fixture(scope="module")
def short_csv(walk_csv, tmp_path_factory):
    """The walk's first half, with three pieces: the middle one too short for a decision."""
    header, *rows = walk_csv.read_text().splitlines()
    second = len(rows) // 120
    kept = rows[: 40 * second] + rows[45 * second : 46 * second] + rows[50 * second : 60 * second]
    path = tmp_path_factory.mktemp("short") / "gaps.csv"
    path.write_text("\n".join([header, *kept]) + "\n")
    return path


@pytest.mark.parametrize("name", SHIPPED)
def test_writes_what_detect_writes_across_gaps(name, short_csv, cli, tmp_path):
    folder = built(name, tmp_path / "build")
    status, simulated, _ = cli("simulate", folder, short_csv, "--dump", tmp_path / "dump.uf2")
    assert (status, simulated) == cli("detect", short_csv, "--model", folder)[:2]
    assert status == 0 and ",1\n" in simulated
    status, episodes, _ = cli("diary", tmp_path / "dump.uf2")
    assert status == 0 and episodes.splitlines()[1].endswith(rig(name).model.identity)


@pytest.mark.parametrize("name", SHIPPED)
def test_the_default_method_equals_detect_on_a_real_recording(name, data, tmp_path):
    """Without a gyroscope. benchmarks/boards.py, which test_docs.py runs, has one."""
    recording, folder = fogsmith.read_recording(data / "desouza" / "SUB01_1.txt"), tmp_path
    fogsmith.generate(shipped_model(gyro=False), folder, board=name)
    simulated = fogsmith.simulate(folder, recording)
    assert simulated.to_csv() == fogsmith.detect(recording, model=folder).to_csv()
    assert simulated.cue.any() and not simulated.cue.all()


def test_a_users_own_board_needs_only_its_folder_and_only_once(short_csv, cli, tmp_path):
    own, folder = tmp_path / "my board", tmp_path / "build"
    own.mkdir()
    (own / "board.toml").write_text(OWN_RP)
    assert "own-rp  rp2040  lsm6ds3tr-c  GPIO29" in cli("boards", own)[1]
    fogsmith.generate(rig("own-rp").model, folder, board=own)
    shutil.rmtree(own)
    assert cli("simulate", folder, short_csv, "-o", tmp_path / "out.csv")[:2] == (0, "")
    assert (tmp_path / "out.csv").read_text() == fogsmith.detect(short_csv, model=folder).to_csv()


def test_it_is_the_uf2_that_runs(short_csv, cli, tmp_path):
    it, folder = rig(XIAO), built(XIAO, tmp_path / "build")
    block, place = divmod(it.offset_of("golden_score"), 256)
    changed = bytearray(it.files["firmware.uf2"])
    changed[512 * block + 32 + place] ^= 1
    for content, status, complaint in [
        (changed, 1, "fault 2: the image is corrupt"),
        (it.files["firmware.uf2"][:-512], 2, "UF2 blocks; copy the file again"),
        (rig(NANO).files["firmware.uf2"], 2, "for another chip"),
        (rig("own-nrf").files["firmware.uf2"], 1, "0x26000, outside"),
    ]:
        (folder / "firmware.uf2").write_bytes(content)
        found = cli("simulate", folder, short_csv, "-o", tmp_path / "out.csv")
        assert found[0] == status and complaint in found[2]
        assert not (tmp_path / "out.csv").exists()


def test_an_image_of_another_model_fails(short_csv, cli, tmp_path):
    folder = built(XIAO, tmp_path / "build")
    model = folder / "model.json"
    model.write_text(model.read_text().replace('"level": 3', '"level": 5'))
    status, _, errors = cli("simulate", folder, short_csv)
    assert status == 1 and "the image is not of model" in errors


def test_the_first_difference_from_the_host_is_named(short_csv, cli, tmp_path, monkeypatch):
    spoil_scores_from_frame_9(monkeypatch)
    status, _, errors = cli("simulate", built(XIAO, tmp_path / "build"), short_csv)
    assert status == 1 and "frame 9, at" in errors and "the board's score is" in errors


def test_refuses_what_it_cannot_run_or_must_not_overwrite(short_csv, cli, tmp_path):
    folder, plain = built(XIAO, tmp_path / "build"), tmp_path / "plain"
    fogsmith.generate(rig(XIAO).model, plain)
    for words, complaint in [
        ((plain, short_csv), "build it with --board"),
        ((folder, short_csv, "-o", short_csv), "is also an input"),
        ((folder, short_csv, "--dump", folder / "firmware.uf2"), "is also an input"),
        ((folder, short_csv, "--dump", tmp_path / "x", "-o", tmp_path / "x"), "name two files"),
    ]:
        status, _, errors = cli("simulate", *words)
        assert status == 2 and complaint in errors


def test_boards_lists_each_board(cli):
    status, listing, _ = cli("boards")
    assert status == 0 and [row.split()[0] for row in listing.splitlines()] == ["Board", NANO, XIAO]


def test_a_blank_diary_covers_the_diary_and_nothing_else(cli, tmp_path):
    assert cli("boards", XIAO, "--blank-diary", tmp_path / "blank.uf2")[0] == 0
    blocks = read_uf2((tmp_path / "blank.uf2").read_bytes(), "", 0xADA52840)
    assert blocks == dict.fromkeys(rig(XIAO).board.diary[::256], b"\xff" * 256)
    assert cli("boards", "--blank-diary", tmp_path / "blank.uf2")[0] == 2


def test_presses_reach_the_button_and_the_summary_counts_what_was_felt(short_csv, cli, tmp_path):
    folder, dump = built(XIAO, tmp_path / "build"), tmp_path / "dump.uf2"
    usual = fogsmith.simulate(folder, short_csv)
    at_s = usual.time_s[usual.cue][2]
    status, out, errors = cli(
        "simulate", folder, short_csv, "--press", at_s, "--dump", dump, "--json"
    )
    summary = json.loads(out)
    assert status == 0 and 0 < summary["cued_share"] < usual.summary.cued_share
    assert 0.9 < summary["average_current_ma"] < 1.3 and 0 < summary["awake_share"] < 0.05
    assert f"{summary['average_current_ma']:.2f} mA" in errors
    assert [kind for *_, kind in fogsmith.read_recording(dump).marks] == ["false cue"]

    for press, complaint in [("42", "no signal at"), ("3:-1", "above 0"), ("x", "not in seconds")]:
        status, _, errors = cli("simulate", folder, short_csv, "--press", press)
        assert status == 2 and complaint in errors
    status, _, errors = cli("simulate", built("own-nrf", tmp_path / "own"), short_csv, "--press", 3)
    assert status == 2 and "no button" in errors


def test_a_released_folder_still_runs_and_has_a_current(short_csv):
    folder = Path(__file__).parents[1] / "stored/v1/build"
    summary = fogsmith.simulate(folder, short_csv).summary
    # That firmware waited for each transfer with its core running.
    assert summary.awake_share > 0.03 and summary.average_current_ma > 1.1
