"""Dates for a diary's boots. The board has no calendar, so they come from what a person states.

Nothing tells how long a board was switched off. A date therefore passes from one boot to its
neighbour only across a watchdog's restart.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from fogsmith.errors import InputError
from fogsmith.flashlog.diary import Boot, Diary

Time = str | datetime
UNLOGGED_S = 300.0
"""A board may run this long after its last entry."""
_FORM = re.compile(r"(19|2\d)\d\d-\d\d-\d\d[ T]\d\d:\d\d.*")


def dated(diary: Diary, started: Iterable[Time], read_at: Time | None) -> Diary:
    """Each of `started` is the first boot's time, or `BOOT=TIME`. `read_at` is the last's end."""
    boots, stated = diary.boots, [_stated(diary, each) for each in started]
    known = {at: time for at, time in stated if at is not None}
    if len(known) < sum(at is not None for at, _ in stated):
        raise InputError("--started names one boot twice. Give the others as BOOT=TIME")
    end = None if read_at is None else _time(read_at, "--read-at")
    if len({time.tzinfo is None for time in [*known.values(), end] if time}) > 1:
        raise InputError("some times have a time zone and some have none. Give them all alike")
    if end:
        known.setdefault(len(boots) - 1, end - timedelta(seconds=boots[-1].end_s))
    _check_order(boots, known, end)
    _pass_on(boots, known)
    return replace(
        diary, boots=tuple(replace(b, started=known.get(at)) for at, b in enumerate(boots))
    )


def undated(boots: Iterable[Boot]) -> str:
    """As in `boots 1 to 3, 6`; empty if all have a date."""
    numbers = [boot.number for boot in boots if not boot.started]
    steps = groupby(enumerate(numbers), lambda item: item[1] - item[0])
    runs = [[number for _, number in run] for _, run in steps]
    listed = ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"{'boots' if numbers[1:] else 'boot'} {listed}" if numbers else ""


def _stated(diary: Diary, given: Time) -> tuple[int | None, datetime]:
    """The boot's index, or None for a first boot that the diary no longer holds."""
    numbers = [boot.number for boot in diary.boots]
    if isinstance(given, str) and (match := re.fullmatch(r"\s*(\d{1,9})\s*=(.*)", given)):
        if numbers.count(int(match[1])) != 1:
            raise InputError(
                f"--started names boot {match[1]}, and the diary has boots {numbers[0]} to "
                f"{numbers[-1]}. Run diary with no date to see them"
            )
        return numbers.index(int(match[1])), _time(match[2], "--started")
    time = _time(given, "--started")
    if len({boot.patient for boot in diary.boots} - {""}) > 1:
        first = next(boot for boot in diary.boots if boot.patient == diary.boots[-1].patient)
        raise InputError(
            "the diary holds several patients, so say which boot started then. For the newest "
            f"patient's first, give --started '{first.number}={time:%Y-%m-%d %H:%M}'"
        )
    return None if diary.overwritten and numbers[0] > 1 else 0, time


def _time(given: Time, flag: str) -> datetime:
    if isinstance(given, datetime):
        return given
    with suppress(ValueError):
        if _FORM.fullmatch(given.strip()):
            return datetime.fromisoformat(given.strip())
    raise InputError(
        f"{flag}: {given[:40]!r} is not a date and time. Write year, month and day, "
        "as in '2026-03-01 08:00'"
    )


def _check_order(boots: Sequence[Boot], known: dict[int, datetime], end: datetime | None) -> None:
    """People round the times that they note, so an overlap of a few minutes passes."""
    times = sorted((known | ({len(boots): end} if end else {})).items())
    for (first, earlier), (past, later) in pairwise(times):
        ran = timedelta(seconds=round(sum(boot.end_s for boot in boots[first:past])))
        if earlier + ran > later + timedelta(seconds=UNLOGGED_S):
            raise InputError(
                f"the times do not fit: from boot {boots[first].number} at {earlier:%Y-%m-%d %H:%M}"
                f" the board ran for {ran} (h:min:s), which ends after {later:%Y-%m-%d %H:%M}. "
                "Check them, and name the boot with --started BOOT=TIME"
            )


def _pass_on(boots: Sequence[Boot], known: dict[int, datetime]) -> None:
    restarts = [
        (at, timedelta(seconds=before.end_s))
        for at, (before, after) in enumerate(pairwise(boots))
        if after.by_watchdog and after.number == before.number + 1
    ]
    for at, ran in restarts:
        if at in known:
            known.setdefault(at + 1, known[at] + ran)
    for at, ran in reversed(restarts):
        if at + 1 in known:
            known.setdefault(at, known[at + 1] - ran)
