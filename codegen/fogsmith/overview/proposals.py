"""Episodes as an ELAN file, so that a rater corrects them and does not start from nothing."""

import os
import zlib
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement

from fogsmith.errors import InputError
from fogsmith.model.storage import read_limited
from fogsmith.output import write_folder
from fogsmith.overview import series
from fogsmith.overview.result import Episode
from fogsmith.recordings.labels.elan import PROPOSALS
from fogsmith.recordings.recording import Recording, Sensor

TIER = "FOG"
_AUTHOR = "fogsmith (model-labelled)"
_SCHEMA = "{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation"
_SEAL = b"<!-- as written by fogsmith: %08x -->\n"


def refuse_to_replace_labels(path: Path) -> None:
    """A rater's work is never replaced: only a file that is still byte for byte our own."""
    if path.is_file():
        content = read_limited(path)
        if content != _sealed(content[: -len(_SEAL % 0)]):
            raise InputError(f"{path}: may hold a rater's labels. Write to another file")


def write_proposals(
    path: Path, recording: Recording, sensor: Sensor, episodes: Sequence[Episode]
) -> None:
    """Writes the file, and beside it the signal and the two files by which ELAN shows that."""
    refuse_to_replace_labels(path)
    path = path.parent.resolve() / path.name
    signal, tracks = (path.with_name(path.stem + end) for end in ("_signal.txt", "_tsconf.xml"))
    layout, now = path.with_suffix(".pfsx"), datetime.now(UTC).isoformat(timespec="seconds")
    shown = series.Series.of(sensor, recording.first_s, episodes)
    times_ms = [
        (
            round(1000 * (each.start_s - recording.first_s)),
            round(1000 * (each.end_s - recording.first_s)),
        )
        for each in episodes
    ]
    files = {
        path.name: _sealed(series.xml(_document(times_ms, (signal, tracks), now))),
        signal.name: shown.table(),
        tracks.name: series.xml(shown.tracks(signal.as_uri(), now)),
    }
    # ELAN keeps the rater's own layout of the window in this file.
    if not layout.exists():
        files[layout.name] = series.xml(shown.panels())
    ours = path.exists() or (signal.is_file() and series.is_ours(signal))
    write_folder(path.parent, files, owned=files if ours else ())


def _sealed(document: bytes) -> bytes:
    return document + _SEAL % zlib.crc32(document)


def _document(times_ms: Sequence[tuple[int, int]], linked: Sequence[Path], now: str) -> Element:
    root = Element("ANNOTATION_DOCUMENT", AUTHOR=_AUTHOR, DATE=now, FORMAT="2.8", VERSION="2.8")
    root.set(_SCHEMA, "http://www.mpi.nl/tools/elan/EAFv2.8.xsd")
    header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    for file in linked:
        SubElement(
            header,
            "LINKED_FILE_DESCRIPTOR",
            LINK_URL=file.as_uri(),
            RELATIVE_LINK_URL=f"./{quote(os.fsencode(file.name))}",
            MIME_TYPE="text/xml" if file.suffix == ".xml" else "text/plain",
        )
    # By this list the reader can tell whether a rater has changed the proposals.
    listed = " ".join(f"{start}-{end}" for start, end in times_ms)
    SubElement(header, "PROPERTY", NAME=PROPOSALS).text = listed or "none"
    SubElement(header, "PROPERTY", NAME="lastUsedAnnotationId").text = str(len(times_ms))
    order = SubElement(root, "TIME_ORDER")
    tier = SubElement(root, "TIER", LINGUISTIC_TYPE_REF="default-lt", TIER_ID=TIER)
    for number, times in enumerate(times_ms, 1):
        slots = (f"ts{2 * number - 1}", f"ts{2 * number}")
        for slot, time_ms in zip(slots, times, strict=True):
            SubElement(order, "TIME_SLOT", TIME_SLOT_ID=slot, TIME_VALUE=str(time_ms))
        annotation = SubElement(
            SubElement(tier, "ANNOTATION"),
            "ALIGNABLE_ANNOTATION",
            ANNOTATION_ID=f"a{number}",
            TIME_SLOT_REF1=slots[0],
            TIME_SLOT_REF2=slots[1],
        )
        SubElement(annotation, "ANNOTATION_VALUE").text = TIER
    SubElement(
        root,
        "LINGUISTIC_TYPE",
        GRAPHIC_REFERENCES="false",
        LINGUISTIC_TYPE_ID="default-lt",
        TIME_ALIGNABLE="true",
    )
    return root
