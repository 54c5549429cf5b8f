"""What a diary says of its wearer: who it is, and what they answered with the button."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from fogsmith.flashlog.entries import NAME_PART_BYTES, Entry, Kind

# As in firmware_templates/app/wear/marks.h.
MUTE_S = 600.0
LATE_PRESS_S = 5.0
_FALSE, _MISSED, _MUTE, _UNMUTE = 1, 2, 3, 4
_CLIP_LOST = 0x100
_MOST_NAME_PARTS = 6


@dataclass(frozen=True)
class Mark:
    """One answer of the wearer."""

    time_s: float
    """When the press began, since the boot."""
    kind: str
    """`false` for a cue, `missed` for a freeze without one, or `mute`."""
    duration_s: float
    """How long the button was held, or how long the device stayed mute."""
    clip_lost: bool = False
    """There was no room for the signal before it."""


def marks_of(entries: Sequence[Entry], end_s: float) -> tuple[Mark, ...]:
    """Of one boot, which ends at `end_s`."""
    presses = [entry for entry in entries if entry.kind == Kind.MARK]
    unmutes_s = [entry.time_s for entry in presses if entry.detail == _UNMUTE]
    marks = []
    for entry in presses:
        kind, start_s = entry.detail & 0xFF, entry.time_s
        if kind == _MUTE:
            until_s = min(start_s + MUTE_S, end_s, *(at for at in unmutes_s if at >= start_s))
            marks.append(Mark(start_s, "mute", until_s - start_s))
        elif kind in (_FALSE, _MISSED):
            name = "false" if kind == _FALSE else "missed"
            marks.append(Mark(start_s, name, entry.duration_s, bool(entry.detail & _CLIP_LOST)))
    return tuple(marks)


def stored_name(patient: str) -> bytes:
    """An ID as a whole number of parts. One that is too long ends in a hash, to stay distinct."""
    name, room = patient.encode(), NAME_PART_BYTES * _MOST_NAME_PARTS
    if len(name) > room:
        start = name[: room - 9].decode(errors="ignore")
        name = f"{start}~{hashlib.sha256(name).hexdigest()[:8]}".encode()
    return name + bytes(-len(name) % NAME_PART_BYTES)


def wearer_of(entries: Sequence[Entry]) -> tuple[str, int] | None:
    """The patient and the level, if every part of them is among one boot's entries."""
    parts = [entry for entry in entries if entry.kind == Kind.WEARER]
    # A detail holds the level, the part's number and the count of parts, in four bits each.
    if not parts or [each.detail >> 4 & 15 for each in parts] != list(range(parts[0].detail >> 8)):
        return None
    name = b"".join(part.text for part in parts).rstrip(b"\0")
    return name.decode(errors="replace"), parts[0].detail & 15
