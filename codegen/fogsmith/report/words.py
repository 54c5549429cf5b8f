"""Numbers and names as a reader should see them."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import datetime

NONE = "\N{EN DASH}"
_SPACE = "\N{NO-BREAK SPACE}"
_LENGTH_LIMITS_S = (2, 5, 10, 30)
_LENGTH_NAMES = ("Under 2 s", "2 to 5 s", "5 to 10 s", "10 to 30 s", "30 s or more")
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: float | None) -> str:
    """Never rounded to none or to all."""
    if share is None:
        return NONE
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def fine_percent(percentage: float | None) -> str:
    """From 0 to 100. A day's time frozen is often under 1%."""
    if percentage is None:
        return NONE
    if 0 < percentage < 0.1:
        return "<0.1%"
    return ">99.9%" if 99.9 < percentage < 100 else f"{percentage:.1f}%"


def rate(per_hour: float | None) -> str:
    if per_hour is None:
        return NONE
    return f"{per_hour:.1f}" if 0 < per_hour < 9.95 else f"{per_hour:,.0f}"


def seconds(time_s: float | None) -> str:
    if time_s is None:
        return NONE
    return f"{round(time_s, 1) + 0:.1f}{_SPACE}s".replace("-", "\N{MINUS SIGN}")


def duration(time_s: float) -> str:
    if 0 < time_s < 9.95:
        return seconds(time_s).replace(".0", "")
    if time_s < 119.5:
        return f"{time_s:.0f}{_SPACE}s"
    if time_s < 599.5:
        amounts = zip(divmod(round(time_s), 60), ("min", "s"), strict=True)
    else:
        amounts = zip(divmod(round(time_s / 60), 60), ("h", "min"), strict=True)
    return " ".join(f"{amount:,}{_SPACE}{unit}" for amount, unit in amounts if amount)


def day(moment: datetime) -> str:
    """In English whatever the locale, as the rest of the page is."""
    return f"{_DAYS[moment.weekday()]} {moment.day} {_MONTHS[moment.month - 1]} {moment.year}"


def day_and_time(moment: datetime) -> str:
    return f"{day(moment)}, {moment:%H:%M} {moment.tzname() or ''}".strip()


def clock(time_s: float) -> str:
    """As a video player shows it."""
    minutes, second = divmod(int(abs(time_s)), 60)
    hours, minute = divmod(minutes, 60)
    text = f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"
    return f"-{text}" if time_s <= -1 else text


def printable(text: str) -> str:
    """A folder's name may hold a line break, or a terminal's escape codes."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def length_classes(lengths_s: Iterable[float]) -> dict[str, int]:
    classes = [bisect_right(_LENGTH_LIMITS_S, each) for each in lengths_s]
    return {name: classes.count(index) for index, name in enumerate(_LENGTH_NAMES)}
