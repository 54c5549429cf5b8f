"""BrainVision: a .vhdr header, which names a data file and a marker file beside it."""

import re
from pathlib import PureWindowsPath

from fogsmith.errors import InputError
from fogsmith.recordings.amplifiers import FILE_BYTES, read_with_mne
from fogsmith.recordings.assemble import with_files
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source

_FIRST_LINE = re.compile(r"Brain ?Vision (?:V-Amp |Core )?Data (?:Exchange )?(Header|Marker) File")
# MNE takes a colon for an equals sign.
_PART = re.compile(r"(DataFile|MarkerFile)\s*[=:]\s*(.+)", re.IGNORECASE)


def recognises(source: Source) -> bool:
    return _is_data(source) or any(map(_FIRST_LINE.match, source.first_lines[:5]))


def read(source: Source, options: ReadOptions) -> Recording:
    if _is_data(source):
        raise InputError(f"{source.name}: holds only samples. Give its .vhdr file, or export EDF")
    lines = _lines(source)
    if "Marker" in lines[0]:
        raise InputError(f"{source.name}: holds only markers. Give the .vhdr file beside it")
    files, parts = {}, []
    for at, line in enumerate(lines):
        if named := _PART.fullmatch(line):
            part = _beside(source, named[2], options)
            if named[1].lower() == "datafile":
                name, content = "eeg.eeg", part.content(FILE_BYTES)
            else:
                name, content = "eeg.vmrk", "\n".join([*_lines(part), ""]).encode()
            files[name] = content
            parts.append(part)
            lines[at] = f"{named[1]}={name}"
    header = {"eeg.vhdr": "\n".join(lines).encode()}
    recording = read_with_mne(source, options, "brainvision", header | files)
    return with_files(recording, parts)


def _is_data(source: Source) -> bool:
    return source.path.suffix.lower() == ".eeg"


def _lines(source: Source) -> list[str]:
    """From the title on, and declared as the UTF-8 that they now are."""
    lines = [line.strip() for line in source.lines()]
    first = next((at for at, line in enumerate(lines[:5]) if _FIRST_LINE.match(line)), 0)
    return [re.sub(r"(?i)^codepage\b.*", "Codepage=UTF-8", line) for line in lines[first:]]


def _beside(header: Source, named: str, options: ReadOptions) -> Source:
    """By its bare name, so that a header cannot point at a file elsewhere. $b is its own name."""
    name = PureWindowsPath(named).name.replace("$b", header.path.stem)
    try:
        return Source(header.path.parent / name, options.encoding)
    except InputError as error:
        raise InputError(
            f"{header.name}: {error}. Keep the set's three files together, "
            "under the names that the header gives"
        ) from None
