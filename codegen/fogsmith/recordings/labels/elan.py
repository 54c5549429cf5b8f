"""ELAN's .eaf annotation files."""

import re
from xml.etree import ElementTree

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.labels.choose import Entry, Labels
from fogsmith.recordings.labels.words import names_freeze
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import quoted

PROPOSALS = "fogsmith:proposals"
"""The header's property in which `summary` lists its proposals, as START-END in milliseconds."""
_DEEPEST_REFERENCE = 20


def recognises(source: Source) -> bool:
    return any("<ANNOTATION_DOCUMENT" in line for line in source.first_lines[:20])


def read(source: Source) -> Labels:
    root = _parse(source)
    header = root.find("HEADER")
    unit = "milliseconds" if header is None else header.get("TIME_UNITS", "milliseconds")
    if unit != "milliseconds":
        raise InputError(f"{source.name}: counts time in {quoted(unit)}. Save it in milliseconds")
    slots = {
        slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE", "") for slot in root.iter("TIME_SLOT")
    }
    by_id = {each.get("ANNOTATION_ID"): each for each in root.iterfind("TIER/ANNOTATION/*")}
    labels = Labels()
    for each in root.iterfind(f"HEADER/PROPERTY[@NAME='{PROPOSALS}']"):
        pairs = re.findall(r"([0-9]{1,15})-([0-9]{1,15})", each.text or "")
        labels.proposals = {(_seconds(start), _seconds(end)) for start, end in pairs}
    for tier in root.iterfind("TIER"):
        name = tier.get("TIER_ID", "")
        implied, entries = names_freeze(name), labels.tiers.setdefault(name, [])
        for annotation in tier.iterfind("ANNOTATION/*"):
            timed = annotation
            for _ in range(_DEEPEST_REFERENCE):
                timed = by_id.get(timed.get("ANNOTATION_REF", ""), timed)
            start_s, end_s = (_seconds(slots.get(timed.get(f"TIME_SLOT_REF{n}"))) for n in (1, 2))
            text = (annotation.findtext("ANNOTATION_VALUE") or "").strip()
            place = f"annotation {quoted(annotation.get('ANNOTATION_ID', ''))}"
            entries.append(Entry(start_s, end_s, text, place, implied))
    return labels


def _seconds(milliseconds: str | None) -> float:
    """NaN for a slot that ELAN has not tied to a time."""
    is_timed = milliseconds is not None and re.fullmatch(r"[0-9]{1,15}", milliseconds.strip())
    return float(milliseconds or 0) / 1000 if is_timed else float("nan")


def _parse(source: Source) -> ElementTree.Element:
    text = "\n".join(source.lines(limits.LABEL_BYTES)).strip()
    # ELAN writes neither, and entities can be nested until they fill the memory.
    if "<!DOCTYPE" in text or "<!ENTITY" in text:
        raise InputError(f"{source.name}: has an XML document type. Save it again from ELAN")
    try:
        return ElementTree.fromstring(re.sub(r"\A<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise InputError(
            f"{source.name}: is damaged XML ({error}). Save it again from ELAN"
        ) from None
