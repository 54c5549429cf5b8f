from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from fogsmith.errors import InputError
from fogsmith.flashlog.dates import dated, undated
from fogsmith.flashlog.diary import Boot, Diary, Episode
from fogsmith.flashlog.wearer import Mark
from fogsmith.report.diary import diary_page
from pages import HOSTILE, Page

EPISODES = (Episode(60, 4, False, marked_false=True), Episode(5400, 12, False))
MARKS = (Mark(62, "false", 0), Mark(5000, "missed", 0), Mark(6000, "mute", 600))


def boot(number, **changes):
    plain = Boot(number, "aa" * 8, 0, 7200, 6600, False, 0, (), EPISODES, "P01", 3, MARKS)
    return replace(plain, **changes)


WEEK = Diary(
    (
        boot(1),
        boot(2, by_watchdog=True),
        boot(3),
        boot(4, model_id="bb" * 8, level=2),
        boot(5, model_id="bb" * 8, level=2, by_watchdog=True),
    ),
    0,
    0,
)


def starts(diary, started=(), read_at=None):
    boots = dated(diary, started, read_at).boots
    return [each.started and f"{each.started:%d %H:%M}" for each in boots]


def test_a_date_passes_across_a_restart_but_not_across_time_switched_off():
    assert starts(WEEK, ["2026-03-01 23:00"]) == ["01 23:00", "02 01:00", None, None, None]
    assert starts(WEEK, (), "2026-03-07T12:00:00") == [None, None, None, "07 08:00", "07 10:00"]
    assert starts(WEEK, [datetime(2026, 3, 1, 8), "3=2026-03-02 09:15"])[1:3] == [
        "01 10:00",
        "02 09:15",
    ]
    assert undated(dated(WEEK, ["2=2026-03-01 08:00"], None).boots) == "boots 3 to 5"


def test_lost_boots_get_no_other_boots_date():
    assert starts(Diary(WEEK.boots[2:], 900, 0), ["2026-03-01 08:00"]) == [None] * 3
    assert starts(Diary((boot(1, start_s=50),), 9, 0), ["2026-03-01 08:00"]) == ["01 08:00"]
    holed = Diary((WEEK.boots[0], WEEK.boots[4]), 0, 70)
    assert starts(holed, ["2026-03-01 08:00"]) == ["01 08:00", None]


@pytest.mark.parametrize(
    ("started", "read_at", "complaint"),
    [
        (["01/03/2026 08:00"], None, "year, month and day"),
        (["2026-03-01"], None, "not a date and time"),
        ([], "2026-02-30 08:00", "--read-at"),
        (["9=2026-03-01 08:00"], None, "has boots 1 to 5"),
        (["2026-03-01 08:00", "2026-03-02 08:00"], None, "twice"),
        (["2026-03-01 08:00"], "2026-03-01 17:00", "do not fit"),
        (["2026-03-02 08:00", "3=2026-03-01 08:00"], None, "do not fit"),
        (["2026-03-01 08:00+01:00"], "2026-03-07 08:00", "time zone"),
    ],
)
def test_times_that_cannot_be_right_are_refused(started, read_at, complaint):
    with pytest.raises(InputError, match=complaint):
        dated(WEEK, started, read_at)


def test_two_patients_are_kept_apart_and_the_remedy_dates_the_right_one():
    shared = Diary((boot(1, patient=HOSTILE, model_id="cc" * 8), boot(2)), 0, 0)
    with pytest.raises(InputError, match="'2=2026-03-01 08:00'"):
        dated(shared, ["2026-03-01 08:00"], None)
    assert starts(shared, ["2=2026-03-01 08:00"]) == [None, "01 08:00"]
    text = Page(diary_page(shared, "dump")).text
    assert "diaries of 2 patients" in text and f"Patient {HOSTILE}" in text


def test_the_page_shows_each_day_the_marks_and_the_levels():
    text = Page(diary_page(dated(WEEK, ["2026-03-01 23:00"], "2026-03-07 12:00"), "dump")).text
    for expected in (
        "Patient P01 last at level 2",
        "Boot 3 cannot be dated",
        "Sun 1 Mar 2026 level 3; on for 1 h; 1 cue, 1 marked as false",
        "Mon 2 Mar 2026 level 3; on for 3 h; 3 cues, 1 marked as false; 2 freezes marked as missed",
        "Sat 7 Mar 2026 level 2; on for 4 h; 4 cues",
        "Marked false 5",
        "Level 3 aaaaaaaa 5 h 30 min 1.1 3 3",
    ):
        assert expected in text
    assert "different patients" not in text


def test_the_command_dates_a_released_diary(cli):
    dump = next(Path(__file__).parents[1].glob("stored/v1/*.bin"))
    status, out, errors = cli("diary", dump, "--started", "2026-03-01 08:00")
    header, first, *_, last = out.splitlines()
    assert (status, header.rpartition(",")[2], last[-1]) == (0, "time", ",")
    since = datetime.fromisoformat(first.split(",")[-1]) - datetime(2026, 3, 1, 8)
    assert since.total_seconds() == int(float(first.split(",")[1]))
    assert "cannot be dated" in errors
