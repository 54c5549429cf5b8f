"""A patient's ID as a C prefix, and as text that is safe in generated code."""

import hashlib
import re
import unicodedata

from fogsmith.model.model import Model


def prefix_for(model: Model) -> str:
    """`S02` gives `fog_s02`. An ID that had to be changed gets a hash, so that two never clash."""
    ascii_id = unicodedata.normalize("NFKD", model.patient).encode("ascii", "ignore").decode()
    stem = re.sub("[^a-z0-9]", "", ascii_id.lower())[:16]
    if stem != model.patient.lower():
        stem += hashlib.sha256(model.patient.encode()).hexdigest()[:6]
    return f"fog_{stem}"


def rename(text: str, prefix: str) -> str:
    """Gives every `fog_` and `FOG_` name the prefix. `fog.h` and `fog.c` are its two files."""
    for old, new in (("fog", prefix), ("FOG", prefix.upper())):
        # A pattern that starts with its letters is found much faster than one that starts with \b.
        text = re.sub(rf"{old}(?<!\w{old})(?=_|\.[ch]\b)", new, text)
    return text


def c_string(text: str) -> str:
    """A C literal of the UTF-8 bytes. Nothing in it can end a comment or form a trigraph."""
    plain = re.compile(rb"[A-Za-z0-9 ,:()+-]")
    parts = (chr(b) if plain.match(bytes([b])) else f"\\{b:03o}" for b in text.encode())
    return '"' + "".join(parts) + '"'
