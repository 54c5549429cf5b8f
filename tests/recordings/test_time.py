"""Clocks of every kind, and what goes wrong with them."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from fogsmith.recordings.intervals import covered
from fogsmith.recordings.mending import mend
from fogsmith.recordings.timing import even_clock
from recordings.walks import (
    EPISODES,
    NAMES,
    TIME,
    VALUES,
    assert_is_the_walk,
    has_note,
    motion,
    read,
    refusal,
    rows,
    text,
)

UNIX_S = 1_704_067_190  # ten seconds before 2024 began
BEFORE_MIDNIGHT_S = 86_390
MICROS = (TIME * 1e6).astype(np.int64)
INDEX = np.arange(len(TIME))


def written(form, start=datetime(2023, 12, 31, 23, 59, 50), cut=None):
    return [(start + timedelta(seconds=t)).strftime(form)[:cut] for t in TIME]


CLOCKS = {
    "whole ms": (MICROS // 1000, 0),
    "us": (MICROS, 0),
    "ns": (MICROS * 1000, 0),
    "unix s": (TIME + UNIX_S, UNIX_S),
    "unix ms": (MICROS // 1000 + UNIX_S * 10**3, UNIX_S),
    "unix us": (MICROS + UNIX_S * 10**6, UNIX_S),
    "unix ns": (MICROS * 1000 + UNIX_S * 10**9, UNIX_S),
    "16-bit ms": ((MICROS // 1000 + 60_000) % 2**16, 60),
    "32-bit us": ((MICROS + 4290 * 10**6) % 2**32, 4290),
    "signed 32-bit us": ((MICROS + 2140 * 10**6 + 2**31) % 2**32 - 2**31, 2140),
    "seconds of the day": ((TIME + BEFORE_MIDNIGHT_S) % 86_400, BEFORE_MIDNIGHT_S),
    "spreadsheet days": (45_000 + TIME / 86_400, 45_000 * 86_400),
    "midnight": (written("%H:%M:%S.%f"), BEFORE_MIDNIGHT_S),
    "midnight in ms": (written("%H:%M:%S,%f", cut=-3), BEFORE_MIDNIGHT_S),
    "colon before ms": (written("%H:%M:%S:%f", cut=-3), BEFORE_MIDNIGHT_S),
    "twelve hours": (written("%I:%M:%S.%f %p"), BEFORE_MIDNIGHT_S),
    "minutes": (written("%M:%S.%f"), 3590),
    "iso": (written("%Y-%m-%dT%H:%M:%S.%fZ"), UNIX_S),
    "iso with zone": (written("%Y-%m-%d %H:%M:%S.%f+02:00"), UNIX_S - 7200),
    "day first": (written("%d.%m.%Y %H:%M:%S.%f"), UNIX_S),
    "month name": (written("%d-%b-%Y %H:%M:%S.%f"), UNIX_S),
    "month first": (written("%B %d, %Y %H:%M:%S.%f"), UNIX_S),
    "either order": (written("%m/%d/%y %H:%M:%S.%f", datetime(2024, 1, 2, 23, 59, 50)), 86_390),
}


@pytest.mark.parametrize("clock", CLOCKS)
def test_each_clock_gives_the_same_samples(tmp_path, clock):
    stamps, zero_s = CLOCKS[clock]
    recording = read(tmp_path, text(rows(stamps), ["Timestamp", *NAMES[1:]], sep=";"))
    assert_is_the_walk(recording, zero_s=zero_s, slack_s=1e-3)


def test_a_date_may_have_its_own_column(tmp_path):
    stamps = np.column_stack([written("%Y-%m-%d"), written("%H:%M:%S.%f")])
    recording = read(tmp_path, text(rows(stamps), ["Date", "Time", *NAMES[1:]]))
    assert_is_the_walk(recording, zero_s=UNIX_S)


@pytest.mark.parametrize("end", [256, 1000, 2**16])
def test_a_sample_counter_may_wrap(tmp_path, end):
    content = text(rows((INDEX + end - 100) % end), ["Sample", *NAMES[1:]])
    assert_is_the_walk(read(tmp_path, content, file_rate_hz=64))
    assert_is_the_walk(read(tmp_path, "Sampling rate: 64 Hz\n" + content))


def jitter(share, seed=0):
    return TIME + np.random.default_rng(seed).uniform(-share, share, len(TIME)) / 64


UNEVEN = {
    "slight jitter": jitter(0.15),
    "jitter": jitter(0.4),
    "jitter beyond a step": jitter(1.5),
    "normal jitter": TIME + np.random.default_rng(1).normal(0, 0.003, len(TIME)),
    "10 ms clock": TIME.round(2),
    "now and then repeated": np.where(INDEX % 50 == 7, np.roll(TIME, 1), TIME),
    "pairs": TIME[INDEX // 2 * 2],
    "packets of 8": TIME[INDEX // 8 * 8],
    "whole seconds": np.floor(TIME),
}


@pytest.mark.parametrize("kind", UNEVEN)
def test_uneven_stamps_leave_the_samples_alone(tmp_path, kind):
    recording = read(tmp_path, text(rows(UNEVEN[kind])))
    assert_is_the_walk(recording, slack_s=0.009)


def test_repeated_late_and_wild_rows_are_put_right(tmp_path):
    body = rows()
    body[800:804] = body[802:804] + body[800:802]
    body[600:600] = [["99999", *body[600][1:]], body[599]]
    body[100:100] = [body[99]] * 3
    recording = read(tmp_path, text(body))
    assert_is_the_walk(recording)
    assert has_note(recording, "4 repeated rows")
    assert has_note(recording, "wild time, the first at line 605")
    assert_is_the_walk(read(tmp_path, text([row for row in rows() for _ in range(2)])))
    assert_is_the_walk(read(tmp_path, text(rows()[::-1])))


@pytest.mark.parametrize("share", [0.002, 0.05, 0.2])
@pytest.mark.parametrize("stamps", [TIME, jitter(0.25)], ids=["even", "jittered"])
def test_dropped_samples_are_filled_in_where_they_were(tmp_path, share, stamps):
    kept = np.random.default_rng(2).random(len(TIME)) > share
    kept[[0, -1]] = True
    recording = read(tmp_path, text([row for row, keep in zip(rows(stamps), kept) if keep]))  # noqa: B905
    shank = recording.sensor("shank")
    assert (shank.rate_hz, len(shank.values)) == (64, len(TIME))
    np.testing.assert_array_equal(shank.values[kept], VALUES[kept])
    assert np.abs(shank.values - VALUES)[:, :3].max() < 0.25
    assert has_note(recording, f"filled in {np.count_nonzero(~kept)} ")


@pytest.mark.parametrize("cell", ["", "NaN", "n/a", "#DIV/0!", "inf", "1e999", "oops"])
def test_an_empty_cell_is_filled_in_and_its_row_is_kept(tmp_path, cell):
    body = rows()
    body[500][2] = body[0][4] = cell
    error = np.abs(read(tmp_path, text(body)).sensor("shank").values - VALUES)
    assert np.argwhere(error).tolist() == [[0, 3], [500, 1]]
    assert error[500, 1] < 0.02


@pytest.mark.parametrize("how", ["cut", "emptied"])
def test_a_long_hole_is_a_gap_that_no_episode_spans(tmp_path, how):
    body = rows()
    hole = slice(7 * 64, 8 * 64)
    body[hole] = [] if how == "cut" else [[row[0], *[""] * 6, row[7]] for row in body[hole]]
    recording = read(tmp_path, text(body))
    assert recording.spans.tolist() == [[0, 7], [8, 20]]
    assert recording.episodes.tolist() == [[6, 7], [8, 9.5], EPISODES[1]]


def test_a_clock_that_restarts_is_refused(tmp_path):
    assert "line 1282: the time goes back" in refusal(tmp_path, text(rows() + rows()))
    assert "never advances" in refusal(tmp_path, text(rows(0 * TIME)))


@pytest.mark.parametrize(
    "time_s",
    [
        np.cumsum(1 / (100.3 + 0.2 * np.sin(np.arange(60_000) / 9000))),
        np.r_[np.arange(3000) / 100, 30 + np.arange(1000) / 50],
        np.r_[np.arange(3000) / 50, 60 + np.arange(2000) / 100],
        np.cumsum(np.random.default_rng(3).uniform(0.004, 0.016, 6000)),
    ],
    ids=["drifting", "slows down", "speeds up", "truly uneven"],
)
def test_a_clock_that_wanders_keeps_the_signal_on_time(time_s):
    values, notes = motion(time_s), []
    clock = even_clock("walk", time_s, values, notes)
    sensor = mend("walk", "abcdef", clock.rate_hz, clock.time_s, values, notes, clock.rows)
    if lost := len(time_s) - len(clock.time_s):
        assert sum(int(note.split()[2]) for note in notes if note.startswith("left out")) == lost
    assert len(covered(sensor)) == 1
    error = (sensor.values - motion(sensor.time_s))[:, 5]
    assert error.std() < 0.1 * VALUES[:, 5].std()
