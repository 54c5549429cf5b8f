"""`fogsmith diary`."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from fogsmith.flashlog.dates import dated
from fogsmith.flashlog.diary import Diary, diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith.model.storage import read_limited
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.report.diary import diary_page


def diary(
    dump: StrPath,
    output: StrPath | None = None,
    *,
    started: str | datetime | Iterable[str | datetime] | None = None,
    read_at: str | datetime | None = None,
) -> Diary:
    """Reads a board's flash dump. `output` is a page if it ends in .html, and else CSV.

    `started` is when the board was first switched on; `"3=2026-03-03 08:00"` dates boot 3, and
    there may be several. `read_at` is when the last boot ended. A boot that these do not date
    has None for its `started`.
    """
    refuse_overwrite(output, [dump])
    found = diary_of(read_entries(read_limited(Path(dump)), str(dump)))
    times = [started] if isinstance(started, str | datetime) else started or ()
    found = dated(found, times, read_at)
    if output is not None and Path(output).suffix.lower() in (".html", ".htm"):
        write_file(output, diary_page(found, Path(dump).name))
    elif output is not None:
        write_file(output, found.to_csv())
    return found
