"""A dump of a board's flash: the recorder's takes, or the clips before a wearer's marks."""

from dataclasses import replace
from pathlib import PurePath

from fogsmith.errors import InputError
from fogsmith.flashlog import uf2
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import entries_in
from fogsmith.flashlog.records import Flag, Kind, has_records, records_in
from fogsmith.flashlog.stretches import Stretch, stretches_of
from fogsmith.recordings.archives import zip_members
from fogsmith.recordings.formats.board_signal import (
    CLIPS,
    FALSE_CUE,
    MISSED_FREEZE,
    TAKES,
    read_clips,
    read_takes,
)
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source

__all__ = ["CLIPS", "FALSE_CUE", "MISSED_FREEZE", "TAKES", "flash_behind", "read", "recognises"]

# All of an RP2040's 16 MiB, as UF2.
_DUMP_BYTES = 32 * 2**20


def recognises(source: Source) -> bool:
    if source.head.startswith(uf2.MAGIC) or _suffix(source) == ".uf2":
        return True
    if _suffix(source) != ".bin":
        return False
    try:
        flash = source.content(_DUMP_BYTES)
    except InputError:
        return False
    return has_records(flash) or bool(entries_in(flash, source.name))


def _suffix(source: Source) -> str:
    return PurePath(source.name.partition("/")[0].lower().removesuffix(".gz")).suffix


def flash_behind(recording: Recording) -> bytes:
    """The dump that this module read a recording from."""
    file, name = recording.paths[0], recording.name.partition("/")[0]
    members = (file / each for each in zip_members(file) if each.rpartition("/")[2] == name)
    return _flash_of(Source(next(members, file)))


def _flash_of(source: Source) -> bytes:
    return uf2.flash_in(source.content(_DUMP_BYTES), source.name)


def read(source: Source, options: ReadOptions) -> Recording:
    """Whichever of the two kinds was stored last, unless the name ends in /takes or /clips."""
    flash = _flash_of(source)
    stretches = stretches_of(records_in(flash, source.name))
    takes = [each for each in stretches if each.head.kind is Kind.TAKE]
    # A clip that a power cut left without its end lacks the very thing that was marked.
    clips = [each for each in stretches if Flag.CLIP_END in each.records[-1].flags]
    wanted = source.name.partition("/")[2]
    if wanted not in ("", "takes", "clips"):
        raise InputError(f"{source.name}: a dump has only the parts /takes and /clips")
    takes, clips = [] if wanted == "clips" else takes, [] if wanted == "takes" else clips
    if not takes and not clips:
        raise InputError(
            f"{source.name}: holds no {wanted or 'recorded signal'}. Give a dump of a board that "
            "ran the image from `fogsmith recorder`, or whose wearer marked with its button"
        )
    newest_take, newest_clip = (kind[-1].head.number if kind else 0 for kind in (takes, clips))
    if newest_take > newest_clip:
        notes = [f"left out older clips, which {source.name}/clips gives"] if clips else []
        return read_takes(source, options, _like_the_last(takes, notes), notes)
    notes = [f"left out older takes, which {source.name}/takes gives"] if takes else []
    entries = entries_in(flash, source.name)
    boots = diary_of(entries).boots if entries else ()
    patients = {boot.model_id: boot.patient for boot in boots}
    patient = patients.get(clips[-1].head.model_id, "")
    own = [clip for clip in clips if patients.get(clip.head.model_id, "") == patient]
    if len(own) < len(clips):
        notes.append(f"left out {len(clips) - len(own)} older clips that are not of this patient")
    return replace(read_clips(source, options, _like_the_last(own, notes), notes), patient=patient)


def _like_the_last(stretches: list[Stretch], notes: list[str]) -> list[Stretch]:
    kept = [each for each in stretches if each.head.setup == stretches[-1].head.setup]
    if len(kept) < len(stretches):
        notes.append(f"left out {len(stretches) - len(kept)} older pieces at another rate or range")
    return kept
