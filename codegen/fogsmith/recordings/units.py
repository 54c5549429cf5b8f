"""Units as people write them, and the size of each in seconds, g or degrees a second."""

import math
import re
import unicodedata

from fogsmith.errors import InputError

G_M_S2 = 9.80665
DPS_PER_RAD_S = 180 / math.pi

TIME = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86_400.0}
ACC = {
    "g": 1.0,
    "mg": 1e-3,
    "m/s2": 1 / G_M_S2,
    "cm/s2": 0.01 / G_M_S2,
    "mm/s2": 0.001 / G_M_S2,
    "ft/s2": 0.3048 / G_M_S2,
}
GYRO = {
    "dps": 1.0,
    "mdps": 1e-3,
    "rad/s": DPS_PER_RAD_S,
    "mrad/s": DPS_PER_RAD_S / 1000,
    "rpm": 6.0,
}
SIZES = {"time": TIME, "acc": ACC, "gyro": GYRO}
RAW = "counts"
RAW_EXAMPLES = {"time": "32768/s", "acc": "4096/g or 0.244mg", "gyro": "16.4/dps or 70mdps"}

_SECOND = "s(?:ec(?:ond)?s?)?"
# Signs that a code page or a wrong decoding has mangled are matched as any non-ASCII text.
_SIGN = r"[^\x00-\x7f]{1,2}"
_SQUARED = rf"(?:(?:/|p|per)?{_SECOND}(?:-?2|/?s|sq|{_SIGN}2?)|/s\?)"
_SPELLINGS = {
    "s": rf"{_SECOND}|sek(?:unden)?",
    "ms": rf"m(?:illi)?{_SECOND}|millis",
    "us": rf"(?:u|micro|{_SIGN}){_SECOND}|micros",
    "ns": rf"n(?:ano)?{_SECOND}|nanos",
    "min": "min(?:ute)?s?",
    "h": "h|hours?",
    "d": "d|days?",
    "g": "g|g's|gs|gn",
    "mg": "mg|milli-?g",
    "m/s2": rf"m{_SQUARED}(?<!mss)|mss",
    "cm/s2": f"cm{_SQUARED}",
    "mm/s2": f"mm{_SQUARED}",
    "ft/s2": f"ft{_SQUARED}",
    "dps": rf"dps|(?:deg(?:ree)?s?|grad)(?:/|per|p)?{_SECOND}(?:-1)?|(?:{_SIGN}|[o?d])/{_SECOND}",
    "mdps": rf"mdps|m(?:deg|{_SIGN})/s",
    "rad/s": rf"rad(?:ian)?s?(?:/|per|p)?{_SECOND}(?:-1)?|rps",
    "mrad/s": "mrad/s",
    "rpm": "rpm",
    RAW: "counts?|lsb|raw|adc|bits?|ticks?|samples?|frames?",
}
_PATTERNS = {unit: re.compile(pattern) for unit, pattern in _SPELLINGS.items()}


def unit_named(text: str) -> str | None:
    """The usual spelling of a unit."""
    text = unicodedata.normalize("NFKC", text[:40]).lower().replace("\u2212", "-")
    text = re.sub(r"[\s_^*()\[\]{}.\u00b7]", "", text)
    return next((unit for unit, pattern in _PATTERNS.items() if pattern.fullmatch(text)), None)


def is_unit(text: str) -> bool:
    return unit_named(text) is not None


def scale(kind: str, text: str | None) -> float:
    """Seconds, g or degrees a second for one in the file. `kind` is time, acc or gyro."""
    if not text:
        return 1.0
    sizes, example = SIZES[kind], RAW_EXAMPLES[kind]
    match = re.fullmatch(
        r"(\d*\.?\d+(?:e-?\d\d?)?)? *((?:counts|lsb)?/)?(.*)", text.lower().strip()
    )
    if match and (unit := unit_named(match[3])) in sizes and 1e-12 < float(match[1] or 1) < 1e12:
        number = float(match[1] or 1)
        return sizes[unit] / number if match[2] else sizes[unit] * number
    raise InputError(
        f"--{kind}-unit {text!r} is not understood. "
        f"Give {', '.join(sizes)}, or counts as in {example}"
    )
