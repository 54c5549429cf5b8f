from urllib.parse import unquote, urlparse
from xml.etree import ElementTree

import numpy as np
import pympi
import pytest

import fogsmith
from fogsmith.overview import series
from fogsmith.report.cautions import cautions
from fogsmith.report.findings import findings
from plain_csv import HEADER, write_walk


@pytest.fixture
def proposed(tmp_path):
    walk = write_walk(tmp_path / "a walk.csv", labels=False)
    return walk, walk.with_suffix(".eaf"), fogsmith.summary(walk, walk.with_suffix(".eaf"))


def test_another_reader_finds_the_episodes_and_the_signal(proposed):
    walk, labels, found = proposed
    document = pympi.Eaf(str(labels))
    assert sorted(document.get_annotation_data_for_tier("FOG")) == [
        (round(1000 * each.start_s), round(1000 * each.end_s), "FOG") for each in found.episodes
    ]
    signal, tracks = (each["LINK_URL"] for each in document.get_secondary_linked_files())
    table = np.loadtxt(unquote(urlparse(signal).path), delimiter=",")
    assert table == pytest.approx(np.loadtxt(walk, delimiter=",", skiprows=1), abs=1e-4)
    source = ElementTree.parse(unquote(urlparse(tracks).path)).find("tracksource")
    assert source.get("source-url") == signal
    columns = {track.get("name"): track.find("*/pos").get("col") for track in source.iter("track")}
    assert (columns["acc_x"], columns["gyro_z"]) == ("1", "6")
    panels = ElementTree.parse(labels.with_suffix(".pfsx"))
    assert [name.text for name in panels.iter("String")] == list(columns)


def test_unchanged_proposals_are_model_labelled_and_a_raters_work_is_kept(proposed):
    walk, labels, found = proposed
    back = fogsmith.read_recording(walk.parent)
    assert back.model_labelled
    assert back.episodes.tolist() == [[each.start_s, each.end_s] for each in found.episodes]
    model = fogsmith.train(back, method="wavelet")
    assert cautions(model, findings(model))[0].heading == "These figures mean nothing"
    assert "trained on it" in fogsmith.summary(back, model=model).recordings[0].warnings[0]
    again = fogsmith.summary(walk, labels)
    assert again.recordings[0].percent_time_labelled is None

    document = pympi.Eaf(str(labels))
    document.remove_annotation("FOG", round(1000 * found.episodes[0].start_s) + 100)
    document.to_file(str(labels))
    corrected = labels.read_bytes()
    back = fogsmith.read_recording(walk)
    assert not back.model_labelled and len(back.episodes) == len(found.episodes) - 1
    with pytest.raises(fogsmith.InputError, match="rater's labels"):
        fogsmith.summary(walk, labels)
    assert labels.read_bytes() == corrected


@pytest.mark.parametrize(
    ("first_s", "moves"), [(0.3, True), (7.0, True), (1.7e9, True), (0, False)]
)
def test_proposals_come_back_at_their_times_on_any_clock(walk, tmp_path, first_s, moves):
    shank, path = walk.sensor("shank"), tmp_path / "walk.csv"
    values = shank.values if moves else shank.values * 1e-3 + [0, 0, 1, 0, 0, 0]
    rows = np.column_stack([shank.time_s + first_s, values])[:6000]
    np.savetxt(path, rows, "%.6f", ",", header=HEADER, comments="")
    found = fogsmith.summary(path, tmp_path / "walk.eaf")
    back = fogsmith.read_recording(path)
    assert back.model_labelled and bool(found.episodes) == moves
    expected = [time_s for each in found.episodes for time_s in (each.start_s, each.end_s)]
    assert back.episodes.ravel().tolist() == pytest.approx(expected, abs=0.002)


def test_a_long_signal_is_kept_around_its_episodes(night, tmp_path, monkeypatch):
    monkeypatch.setattr(series, "MOST_ROWS", 100_000)
    found = fogsmith.summary(night, tmp_path / "night.eaf")
    time_s = np.loadtxt(tmp_path / "night_signal.txt", delimiter=",", usecols=0)
    assert len(time_s) < 50_000 and (np.diff(time_s) > 0).all()
    assert all(np.abs(time_s - each.start_s).min() < 0.01 for each in found.episodes)


def test_a_file_of_the_users_own_is_not_replaced(walk, tmp_path):
    (tmp_path / "walk_signal.txt").write_text("notes")
    with pytest.raises(fogsmith.InputError, match="walk_signal"):
        fogsmith.summary(walk, tmp_path / "walk.eaf")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["notes"]
