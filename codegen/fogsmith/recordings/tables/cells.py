"""One cell of a table, as people and spreadsheets write it."""

import csv
import re
import shlex
import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np

from fogsmith.arrays import Floats

MISSING = (
    *("", "-", "--", "?", "na", "n/a", "nan", "-nan", "null", "none", "inf", "-inf", "+inf"),
    *("infinity", "-infinity", "#n/a", "#nv", "#div/0!", "#value!", "#num!", "#ref!"),
)
_NUMBER = re.compile(r"[-+\u2212]?(?:\d+(?:[.,'\u2019\u00a0\u202f]\d*)*|[.,]\d+)(?:[eE][-+]?\d+)?")
DATE = (
    r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}|[0-9]{1,4}[-/. ]+[A-Za-z]{3,9}[-/. ]+[0-9]{1,4}|"
    r"[A-Za-z]{3,9} [0-9]{1,2},? [0-9]{4}"
)
_CLOCK = re.compile(rf"(?:(?:{DATE}),?[ T_]+)?\d+:\d\d[-+:.,\d ]*(?:[AaPp][Mm]|Z|UTC)?")
_VALUE = re.compile(f"{_NUMBER.pattern}|{_CLOCK.pattern}|{DATE}")
_DECIMAL = re.compile(r"[-+]?\d*\.?\d+(?:[eE][-+]?\d{1,3})?|[-+]?\d+\.")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{other}'\u2019 ]\d{{3}})+(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_LONGEST = 64
# No sensor or clock gives more, and sums of squares stay finite below it.
LARGEST = 1e20


def split(line: str, delimiter: str) -> list[str]:
    """A line's cells, trimmed. A space as the delimiter stands for any run of white space."""
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_number(cell: str) -> bool:
    return len(cell) <= _LONGEST and bool(_NUMBER.fullmatch(cell))


def is_clock(cell: str) -> bool:
    return len(cell) <= _LONGEST and bool(_CLOCK.fullmatch(cell))


def is_value(cell: str) -> bool:
    """A number, a time or a date."""
    return len(cell) <= _LONGEST and bool(_VALUE.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that these numbers prove. `1,250` proves nothing: it may be a thousand and more."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        at = max(cell.rfind("."), cell.rfind(","))
        if at >= 0 and is_number(cell):
            other = "," if cell[at] == "." else "."
            votes[cell[at]] += not _GROUPED[other].fullmatch(cell) or other in cell
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def plain_number(cell: str, mark: str) -> str | None:
    """The number as a program would write it. Empty if it is missing, None if it is no number."""
    if len(cell) > _LONGEST:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    if _GROUPED[mark].fullmatch(cell):
        cell = re.sub(rf"[^-\d{mark}]", "", cell)
    cell = cell.replace(mark, ".")
    if cell.isascii() and _DECIMAL.fullmatch(cell):
        return cell
    return "" if is_missing(cell) else None


def plain_text(cell: str) -> str:
    """In lower case, and a whole number without its decimals."""
    return re.sub(r"^([0-9]+)(?:[.,]0*)?(?:e\+?0+)?$", r"\1", cell.strip().casefold())


def floats(array: Any) -> Floats:
    """An Arrow array of doubles, with NaN for null. Arrow's own conversion would load pandas."""
    rows = slice(array.offset, array.offset + len(array))
    values = np.frombuffer(array.buffers()[1] or b"")[rows]
    sound = np.abs(values) < LARGEST
    if array.null_count:
        bits = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
        sound &= bits[rows].astype(bool)
    return values if sound.all() else np.where(sound, values, np.nan)


def listed(texts: Iterable[str]) -> str:
    texts = list(texts)
    return ", ".join(map(quoted, texts[:8])) + (", ..." if len(texts) > 8 else "")


def typed(word: object) -> str:
    """As a person would type it in a shell."""
    return shlex.quote(str(word))


def quoted(text: str) -> str:
    """A user's text, made safe and short for a one-line message."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")
