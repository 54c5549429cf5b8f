import csv
import json
import re
from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.stream import Stream
from fogsmith.overview import gait, motion
from fogsmith.overview.episodes import episodes
from fogsmith.overview.periods import total_s, without
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.intervals import intersect
from fogsmith.recordings.simulated import session_recording, simulated_recording
from fogsmith.report.overview_text import summary_text
from fogsmith.training.shipped import shipped_model
from fogsmith_sim.patient import simulate
from pages import HOSTILE, Page
from plain_csv import write_walk


def with_values(recording, values):
    shank = recording.sensor("shank")
    sensor = replace(shank, values=values, channels=shank.channels[: values.shape[1]])
    return replace(recording, sensors={"shank": sensor})


def page_of(recordings, path, **options):
    found = fogsmith.summary(recordings, path, **options)
    page = Page(path.read_text(encoding="utf-8"))
    assert not re.search(r"\b(None|nan|inf)\b", page.text)
    return found, page


@pytest.mark.parametrize(
    ("decided", "expected"),
    [
        ("..........", []),
        ("##.##.##..", []),
        (".###......", [(1, 4)]),
        ("#.###....#", [(0, 10)]),
        ("###.....###", [(0, 3), (8, 11)]),
        ("###|###", [(0, 3), (3, 6)]),
        ("##|##", []),
    ],
)
def test_an_episode_bridges_a_second_but_never_a_gap(decided, expected):
    freeze = np.array([each == "#" for each in decided if each != "|"])
    restart = np.isin(np.arange(len(freeze)), [0, decided.find("|")])
    time_s = np.arange(len(freeze)) / 4
    found = episodes(Decisions(time_s, freeze * 1, freeze, freeze, restart, 0.25), confirm=3)
    assert [tuple(row) for row in (4 * found).tolist()] == expected


@pytest.mark.parametrize("method", ["shipped", "gait-states"])
def test_pieces_change_no_decision(method, stored):
    model = shipped_model(gyro=True) if method == "shipped" else stored(method)
    recording = replace(simulated_recording(2, 90), spans=np.array([[0, 41.3], [44, 45], [50, 90]]))
    whole = Compiled(model).decisions(recording)
    assert whole.cue.any() and whole.restart.sum() >= 2
    for piece_values in (67, 5000):
        pieces = Stream(model, piece_values).decisions(to_counts(recording, model.detector.inputs))
        for column in ("time_s", "score", "freeze", "cue", "restart", "state"):
            assert np.array_equal(getattr(pieces, column), getattr(whole, column))


def test_the_episodes_are_the_detectors_and_the_shares_add_up(walk):
    found, decisions = fogsmith.summary(walk), fogsmith.detect(walk)
    rows = np.array([(each.start_s, each.end_s) for each in found.episodes])
    assert total_s(intersect(rows, walk.episodes)) > 0.5 * total_s(walk.episodes)
    assert np.isin(rows[:, 0], decisions.time_s[decisions.freeze].round(3)).all()
    assert found.duration_s == pytest.approx(180, abs=0.05)
    assert found.frozen_s == pytest.approx(total_s(rows), abs=0.01)
    assert found.percent_time_frozen == pytest.approx(found.frozen_s / 1.8, abs=0.02)
    assert found.percent_walking_frozen == pytest.approx(
        100 * found.frozen_s / found.walking_s, abs=0.01
    )
    labelled = found.recordings[0].percent_time_labelled
    assert labelled == pytest.approx(total_s(walk.episodes) / 1.8, abs=0.02)


def test_walking_and_strides_are_the_simulated_patients(monkeypatch):
    session = simulate(3, 300)
    recording = session_recording(session, "walk")
    (found,) = fogsmith.summary(recording).recordings
    assert 0 < found.walking_s < 0.95 * found.duration_s
    frozen = np.array([(each.start_s, each.end_s) for each in found.episodes])
    for start_s, end_s, state in recording.states:
        moving = (
            np.array(found.walking)
            if state == "walking"
            else without(np.array(found.walking), frozen)
        )
        inside = intersect(moving, np.array([[start_s + 2, end_s - 2]]))
        if end_s - start_s > 8 and state in ("walking", "standing"):
            assert total_s(inside) / (end_s - start_s - 4) == pytest.approx(
                1 if state == "walking" else 0, abs=0.1
            )
    each = fogsmith.strides(recording)
    assert found.stride_length_m == pytest.approx(np.median(each.length_m), rel=0.1)
    assert found.steps_per_minute == pytest.approx(120 * np.median(each.cadence_hz), rel=0.05)
    monkeypatch.setattr(gait, "ALL_S", 60)
    (sampled,) = fogsmith.summary(recording).recordings
    assert sampled.strides < 0.6 * found.strides
    assert sampled.stride_length_m == pytest.approx(found.stride_length_m, rel=0.15)


def test_time_not_worn_is_left_out_and_the_hours_follow_the_clock(night, walk, tmp_path):
    found, page = page_of(night, tmp_path / "night.html")
    once = fogsmith.summary(walk)
    assert found.duration_s == pytest.approx(2760, abs=0.1)
    assert found.not_worn_s == pytest.approx(2400, abs=15)
    assert found.percent_time_frozen == pytest.approx(once.percent_time_frozen, rel=0.1)
    hours = found.recordings[0].hours
    assert [f"{hour.time:%d %H:%M}" for hour in hours] == ["01 23:00", "02 00:00", "02 02:00"]
    assert [hour.recorded_s for hour in hours] == pytest.approx([1800, 780, 180], abs=0.1)
    assert [hour.episodes for hour in hours] == [len(once.episodes), 0, len(once.episodes)]
    assert sum(hour.frozen_s for hour in hours) == pytest.approx(found.frozen_s, abs=0.01)
    assert [hour.stride_length_m is None for hour in hours] == [False, True, False]
    assert f"{found.episodes[-1].time:%d %H}" == "02 02"
    for text in (page.text, summary_text(found)):
        assert "Sun 1 Mar 2026" in text and "Mon 2 Mar 2026, 02:1" in text and "40 min" in text
    assert "by the hour" in page.text and "Mon 2 Mar 2026, 02:00" in page.text


def test_dropouts_do_not_hide_a_sensor_on_a_table(night):
    spans = np.array([[0.0, 900], [905, 1800], [1805, 2580]])
    assert fogsmith.summary(replace(night, spans=spans)).not_worn_s == pytest.approx(2390, abs=15)


def test_a_dead_sensor_gives_no_share_and_a_short_rest_counts_as_worn(walk, tmp_path):
    values = walk.sensor("shank").values
    dead, page = page_of(with_values(walk, values * 0 + values[0]), tmp_path / "dead.html")
    assert (dead.percent_time_frozen, dead.episodes, dead.worn_s) == (None, (), 0)
    assert "not worn, or it is broken" in page.text
    noise = np.random.default_rng(0).normal(0, 0.003, values.shape)
    resting, page = page_of(with_values(walk, noise + values[0]), tmp_path / "rest.html")
    assert (resting.percent_time_frozen, resting.percent_walking_frozen) == (0, None)
    assert "no walking in it" in page.text


def test_the_page_compares_recordings_and_says_what_it_rests_on(walk, tmp_path):
    plain = replace(with_values(walk, walk.sensor("shank").values[:, :3]), name=HOSTILE)
    found, page = page_of([walk, plain], tmp_path / "both.html")
    first, second = found.recordings
    assert first.percent_time_frozen == second.percent_time_frozen
    assert f"walk.csv {HOSTILE}" in page.text
    assert f"Median stride length {first.stride_length_m:.2f} m \N{EN DASH}" in page.text
    for expected in ("a detector", "Simulated data", "Bächlin", "De Souza", "O'Day", "Rotation, ±"):
        assert expected in page.text
    assert len(page.bars("shade")) == 4
    assert not any(tag == "script" or {"src", "href"} & set(has) for tag, has in page.tags)


def test_a_model_with_no_accelerometer_leaves_walking_unknown(stored, tmp_path, monkeypatch):
    monkeypatch.setattr(motion, "ACC", ("no", "such", "channels"))
    found, page = page_of(simulated_recording(0, 60), tmp_path / "page.html", model=stored("trees"))
    assert (found.walking_s, found.percent_walking_frozen) == (None, None)
    assert "Not known without an accelerometer" in page.text
    assert "only a guide to this one" in page.text
    assert found.duration_s == pytest.approx(60, abs=0.1)


def test_the_command_prints_and_writes_the_same_episodes(cli, tmp_path):
    off, on = (write_walk(tmp_path / n / "=walk.csv", s, 60) for s, n in enumerate(["off", "on"]))
    status, out, _ = cli("summary", off, on, "--json", "-o", tmp_path / "episodes.csv")
    found = json.loads(out)
    with (tmp_path / "episodes.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert (status, round(found["duration_s"])) == (0, 120)
    assert 0 < found["percent_time_frozen"] < 100
    assert [float(row["end_s"]) for row in rows] == [each["end_s"] for each in found["episodes"]]
    assert [each["name"] for each in found["recordings"]] == ["off/=walk.csv", "on/=walk.csv"]
    status, out, _ = cli("summary", off, "-o", tmp_path / "episodes.csv")
    assert f"{found['recordings'][0]['percent_time_frozen']:.1f}%" in out
    assert f"{found['episodes'][0]['duration_s']:.1f} s" in out and out.isascii()
    assert (tmp_path / "episodes.csv").read_text().endswith(",'=walk.csv\n")
    for words, complaint in [
        ((off, "-o", off), "also an input"),
        ((off, "-o", tmp_path / "out.pdf"), ".html for a page"),
        ((off, on, "-o", tmp_path / "out.eaf"), "can hold one recording"),
        ((off, "--site", "back"), "for the shank"),
    ]:
        status, _, errors = cli("summary", *words)
        assert status == 2 and complaint in errors


def test_strides_tells_its_medians_on_standard_error(cli, walk_csv):
    status, out, errors = cli("strides", walk_csv)
    _, _, length_m, cadence_hz, _ = np.loadtxt(out.splitlines()[1:], delimiter=",").T
    assert status == 0 and f"{len(length_m)} strides at the shank" in errors
    assert f"Median length {np.median(length_m):.2f} m" in errors
    assert f"cadence {120 * np.median(cadence_hz):.0f} steps a minute" in errors
