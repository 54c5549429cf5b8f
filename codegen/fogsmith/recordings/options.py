"""What a person can tell the readers where a file does not say it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings import limits

SITES = ("shank", "thigh", "foot", "back")
SIDES = ("left", "right")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is a command-line option and a sidecar key; docs/recordings.md explains them."""

    site: str | None = None
    """Where an unnamed sensor was worn. The shank, unless the file's format says otherwise."""
    side: str | None = None
    """The leg to use when a method takes one sensor and both legs have it. By default the right."""
    labels: Sequence[str | PathLike[str]] = ()
    """A label file for each recording, in the recordings' order."""
    label_offset_s: float | None = None
    """Added to every label: the time from the first sample to the start of the video."""
    label_tiers: Sequence[str] = ()
    freeze_words: Sequence[str] = ()
    """The labels that mean a freeze. When given, no other label does."""
    file_rate_hz: float | None = None
    time_unit: str | None = None
    """`s`, `ms`, `us`, `ns`, or ticks as in `32768/s`."""
    acc_unit: str | None = None
    """`g`, `mg`, `m/s2`, or raw counts as in `4096/g` or `0.244mg`."""
    gyro_unit: str | None = None
    """`dps`, `rad/s`, or raw counts as in `16.4/dps` or `70mdps`."""
    columns: Sequence[str] = ()
    """Roles in the file's order, or `ROLE=COLUMN` with a column's name or number."""
    companions: Sequence[str | PathLike[str]] = ()
    """More files of the same walk, each `FILE` or `SENSOR=FILE`."""
    companion_offset_s: float | None = None
    """Added to the companions' times."""
    encoding: str | None = None
    label_unit: str | None = None
    """`s` or `ms`: what a plain number in a label file counts, where its header does not say."""

    def is_stated(self, name: str) -> bool:
        return getattr(self, name) not in (None, ())

    def would_use(self, sensor: str) -> bool:
        site = self.site or "shank"
        return sensor in (site, f"{self.side or 'right'}_{site}")

    def __post_init__(self) -> None:
        for name in ("labels", "label_tiers", "freeze_words", "columns", "companions"):
            value = getattr(self, name)
            items = (value,) if isinstance(value, str | PathLike) else tuple(value)
            object.__setattr__(self, name, items)
        if self.site not in (None, *SITES):
            raise InputError(f"site {self.site!r} is not one of {', '.join(SITES)}")
        if self.side not in (None, *SIDES):
            raise InputError(f"side {self.side!r} is neither left nor right")
        if self.label_unit not in (None, "s", "ms"):
            raise InputError(f"label unit {self.label_unit!r} is neither s nor ms")
        if self.file_rate_hz is not None:
            limits.check_rate("--file-rate", self.file_rate_hz, "State the file's own rate")
        for offset_s in (self.label_offset_s, self.companion_offset_s):
            if offset_s is not None and not math.isfinite(offset_s):
                raise InputError(f"an offset of {offset_s} is not a number of seconds")


def split_companion(companion: str | PathLike[str]) -> tuple[str, Path]:
    """The sensor's name, empty if it has none, and the file."""
    sensors = rf"(?:(?:{'|'.join(SIDES)})_)?(?:{'|'.join(SITES)}|insole)|eeg"
    match = re.fullmatch(rf"({sensors})=(.+)", str(companion))
    return (match[1], Path(match[2])) if match else ("", Path(companion))
