"""Times written as text: `1:23.5`, `21:04:06,690`, `23/12/2019 9:04:06 PM`, ISO 8601."""

import datetime
import re
import unicodedata
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from fogsmith.arrays import Flags, Floats
from fogsmith.recordings.tables.cells import DATE, floats

DAY_S = 86_400.0
# Both Python and Arrow read this pattern, so it keeps to what they share.
STAMP = (
    rf"^\s*(?:(?P<date>{DATE}),?[ T_]+)?"
    r"(?:(?P<hour>[0-9]{1,3}):)?(?P<minute>[0-9]{1,4}):(?P<second>[0-5][0-9]|60)"
    r"(?:[.,](?P<fraction>[0-9]{1,18})|:(?P<milli>[0-9]{3}))?"
    r"\s*(?P<half>[AaPp][Mm])?\s*(?:Z|UTC|(?P<zone>[-+][0-9]{2}):?(?P<zone_minute>[0-9]{2})?)?\s*$"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def clock_seconds(texts: Any) -> tuple[Floats, Any]:
    """From an Arrow array: each row's seconds since midnight (NaN if unreadable), and its date."""
    import pyarrow.compute as pc

    def number(texts: Any, prefix: str = "0") -> Floats:
        return floats(pc.utf8_replace_slice(texts, 0, 0, prefix).cast(pa.float64()))

    def has(texts: Any, pattern: str) -> Flags:
        return floats(pc.match_substring_regex(texts, pattern).cast(pa.float64())) > 0

    # Arrow reads ISO 8601 without a zone many times faster than it matches the pattern.
    with suppress(pa.ArrowInvalid):
        moments = texts.cast(pa.timestamp("ns"))
        nanoseconds = floats(moments.cast(pa.time64("ns")).cast(pa.int64()).cast(pa.float64()))
        return nanoseconds / 1e9, pc.utf8_slice_codeunits(texts, 0, 10)
    found = pc.extract_regex(texts, STAMP)
    part = {kind.name: each for kind, each in zip(found.type, found.flatten(), strict=True)}
    hour = number(part["hour"])
    hour = np.where(has(part["half"], "."), hour % 12, hour)
    minutes = 60 * np.where(has(part["half"], "[Pp]"), hour + 12, hour) + number(part["minute"])
    zone = 60 * number(pc.utf8_slice_codeunits(part["zone"], 1, 3)) + number(part["zone_minute"])
    minutes -= np.where(has(part["zone"], "-"), -zone, zone)
    fraction = number(part["fraction"], "0.") + number(part["milli"], "0.")
    return 60 * minutes + number(part["second"]) + fraction, part["date"]


def zone_of(text: str) -> datetime.timezone | None:
    """The zone that a written time names."""
    match = re.match(STAMP, text)
    if not match or not match["zone"]:
        return datetime.UTC if text.endswith(("Z", "UTC")) else None
    minutes = 60 * int(match["zone"]) + int(match["zone"][0] + (match["zone_minute"] or "0"))
    return datetime.timezone(datetime.timedelta(minutes=minutes)) if abs(minutes) < 1440 else None


def day_starts_s(dates: list[str]) -> Floats:
    """When each date begins, in Unix time; NaN for what is no date.

    01/02 may be either of two days. Such dates count from the first of them instead, in whichever
    reading keeps them closest together.
    """
    parts = [re.findall(r"[0-9]{1,4}|[a-z]{3,9}", date[:40].lower())[:3] for date in dates]
    if any(len(part) == 3 and re.fullmatch("[0-9]{4}", part[0]) for part in parts):
        return np.array([_day_start_s(part, (0, 1, 2)) for part in parts])
    first, second = sorted(
        (
            np.array([_day_start_s(part, order) for part in parts])
            for order in ((2, 1, 0), (2, 0, 1))
        ),
        key=lambda days: (np.isnan(days).sum(), np.fmax.reduce(days) - np.fmin.reduce(days)),
    )
    is_sure = np.isnan(second).sum() > np.isnan(first).sum()
    return first if is_sure else first - np.fmin.reduce(first)


def _day_start_s(parts: list[str], order: tuple[int, int, int]) -> float:
    try:
        year, month, day = (parts[at] for at in order)
        number = _MONTHS.index(month[:3]) + 1 if month[:3] in _MONTHS else int(month)
        century = 2000 if len(year) <= 2 else 0
        start = datetime.datetime(century + int(year), number, int(day), tzinfo=datetime.UTC)
    except (ValueError, IndexError, OverflowError):
        return np.nan
    return start.timestamp()


def typed_seconds(text: str) -> float | None:
    """One typed time: `83.5`, `83,5 s`, `1:23.5`, `00:01:23,500`, `1m23s`, or a date and time."""
    text = unicodedata.normalize("NFKC", text.strip()[:64])
    spoken = (
        r"(?:([0-9]+) ?(?:m|min|') ?)?(-?[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]{1,2})?) ?(?:s|sec|\")?"
    )
    if match := re.fullmatch(spoken, text):
        return 60 * float(match[1] or 0) + float(match[2].replace(",", "."))
    if not (match := re.match(STAMP, text)):
        return None
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].lower() == "pm" else 0)
    minutes = 60 * hour + int(match["minute"])
    if zone := zone_of(text):
        minutes -= zone.utcoffset(None) // datetime.timedelta(minutes=1)
    seconds = 60 * minutes + float(f"{match['second']}.{match['fraction'] or match['milli'] or 0}")
    seconds += float(day_starts_s([match["date"]])[0]) if match["date"] else 0
    return seconds if np.isfinite(seconds) else None
