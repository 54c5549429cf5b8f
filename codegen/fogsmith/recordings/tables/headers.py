"""What a person would take a column's name to mean."""

import re
import unicodedata
from dataclasses import dataclass

from fogsmith.recordings import units

_ACC = r"a|acc|acce|accl|ac?cel\w*|xl|beschl\w*|versnelling|gforce"
_GYRO = r"g|w|gy|gyr\w*|giro\w*|omega|angvel|angular|rotationrate|drehrate|winkelgeschw\w*"
_AXIS = r"[xyz]|ml|ap|si|v|vt"
_ANATOMICAL = {
    **dict.fromkeys(("ml", "mediolateral"), "ml"),
    **dict.fromkeys(("ap", "anteroposterior"), "ap"),
    **dict.fromkeys(("v", "vt", "vert", "vertical"), "v"),
    **dict.fromkeys(("fwd", "forward"), "forward"),
    **dict.fromkeys(("lat", "lateral"), "lateral"),
    **{name: name for name in ("si", "roll", "pitch", "yaw")},
}
_OTHER_SIGNALS = (
    r"mag\w*|m|b|quat\w*|q|ori\w*|euler|angle|pos\w*|vel(?:ocity)?|inc|bias|accuracy|"
    r"cov\w*|std|jerk|offset|range|status"
)
_SITES = {
    "shank": r"shank|ankle|tibia|shin|calf|low(?:er)? ?leg|unterschenkel",
    "thigh": r"thigh|femur|up(?:per)? ?leg|oberschenkel",
    "foot": r"foot|shoe|heel|instep|fuss",
    "back": r"back|lumbar|trunk|waist|pelvis|sacrum|hip|l ?[345]",
    "elsewhere": r"wrist|hand|(?:fore)?arm|head|chest|sternum|neck|finger",
}
_TIME = (
    r"t|ts|time|times|timestamps?|stamp|datetime|clock|epoch?|unix\w*|utc|elapsed|uptime|"
    r"zeit\w*|uhrzeit|temps|tiempo|tempo|tijd|tid|czas|heure|hora"
)
_SAMPLE = r"samples?|frames?|index|idx|counter|count|seq|sequence|tick|ticks|n|nr|no|row"
_FREEZE = r"fog|freeze|freezes|freezing|frozen"
_LABEL = r"labels?|annotations?|class|events?|activity|marker|target"
_PATIENT = (
    r"(?:u?subj(?:ect)?|sub|pat(?:ient)?|participant|ppt|person|user|volunteer|proband|"
    r"paciente|paziente|sujet)(?:id)?|pid"
)
_SESSION = r"(?:session|visit|trial|task|run|recording|test|walk)(?:id)?"
_NUMBER = r"id|no|nr|n|num|number|index|idx|code|name|uid|identifier"
# A role, the word that gives it, and the words that may stand beside that and those for a number.
_COUNTED = (
    ("packet", "packet|pkt", _SAMPLE),
    ("patient", _PATIENT, "label"),
    ("session", _SESSION, _SAMPLE),
    ("sample", _SAMPLE, ""),
    ("someone", "id|sid|pt|ptid|case|name|mrn|initials", "study|record|first|last"),
)
_ANDROID_TYPES = {"1": "acc", "4": "gyro", "9": "gravity", "10": "linear acc"}
ABOUT = (
    r"tasks?|circuit|course|protocol|provo\w*|tests?|trials?|session|condition|comments?|notes?|"
    r"remarks?|descriptions?|question\w*|score|q|index|risk|history|parcours|route|"
    r"assessment|experiment|visit|instructions?|group|cohort|diagnosis"
)
"""Beside one of these words, FOG is what a task or a remark is about, and no freeze."""


@dataclass(frozen=True)
class Meaning:
    role: str = ""
    """acc, gyro, axis (of no named kind), free (without gravity), gravity, cell, eeg, time, date,
    sample, packet, freeze, label, state, patient, someone (who may be a patient), session, or
    empty for a column of no use."""
    axis: str = ""
    unit: str | None = None
    words: tuple[str, ...] = ()
    """The rest of the name, which tells one sensor from another."""
    is_bare: bool = False
    """Whether the name gives an axis, but not what is measured along it."""


def words_of(name: str) -> list[str]:
    """Lower-case words without accents, cut at signs, digits and changes of case."""
    text = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    text = re.sub(r"(?i)fog(?![a-z])", " fog ", text.replace("\u03c9", " omega "))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    return re.findall(r"[^\W\d_]+|\d+", text.lower())


def sensor_named(words: tuple[str, ...]) -> tuple[str, str]:
    """The side and the site that these words name, each empty if they do not."""
    text = " ".join(words)
    site = next((s for s, form in _SITES.items() if re.search(rf"\b[lr]?(?:{form})\b", text)), "")
    rest = re.sub(rf"(?:{_SITES[site]})\b", " ", text).split() if site else words
    left = {"left", "l", "lt", "links"} & set(rest)
    right = {"right", "r", "rt", "rechts"} & set(rest)
    return ("left" if left else "right" if right else ""), site


def logged_kind(column: str, cell: str) -> str:
    """What a log's row holds, by the cell that names its sensor: acc, free, gyro or gravity."""
    cell = _ANDROID_TYPES.get(cell, cell) if "type" in words_of(column) else cell
    if cell[:1].isdigit():
        return ""
    role = meaning_of(f"{re.sub('(?i)linear', 'free', cell)} x").role
    is_sensor = meaning_of(column).role not in ("patient", "session")
    return role if is_sensor and role != "axis" else ""


def is_named_time(meaning: Meaning) -> bool:
    """Whether a name says time and nothing else, unlike `T` and `stride time`."""
    is_plain = all(re.fullmatch(_TIME, word) or units.is_unit(word) for word in meaning.words)
    return is_plain and len("".join(meaning.words)) > 2


def meaning_of(name: str) -> Meaning:
    name = name.strip()[:200]
    if match := re.fullmatch(r"(?i)((?:left_|right_)?insole)_(cell_\d+)_n", name):
        return Meaning("cell", match[2].lower(), words=(match[1].lower(),))
    if match := re.fullmatch(r"(?i)eeg_([a-z][a-z0-9_]*)_uv", name):
        return Meaning("eeg", match[1], words=("eeg",))
    # Teslas and temperatures are no time.
    if re.search(r"(?<![A-Za-z])[u\u00b5\u03bcmn]T\b|\u00b0C", name):
        return Meaning()
    # Tools that tidy names turn FoG into fo_g, which would be something in g.
    name = re.sub(r"(?i)(?<![a-z])fo[ _.]g(?![a-z])", "fog", name)
    rest, unit = _without_unit(re.sub(r"^gF(?=[xyz])", "gforce ", name))
    words = [part for word in words_of(rest) for part in _unglued(word)]
    return _signal(words, unit) or _other(words, unit, name)


def _without_unit(name: str) -> tuple[str, str | None]:
    for match in re.finditer(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]", name):
        if unit := units.unit_named(match[1]):
            rest = f"{name[: match.start()]} {name[match.end() :]}".strip()
            return _without_unit(rest)[0], unit
    # The longest ending that is a unit: `acc_x_m_s2`, `Time/ms`, `timestampNs`.
    for match in re.finditer(r"[ _/.,-]+|(?<=[a-z])(?<![Ff]o)(?=[A-Z])", name):
        unit = units.unit_named(name[match.end() :])
        if match.start() and unit and unit != units.RAW:
            return name[: match.start()], unit
    return name, None


def _unglued(word: str) -> list[str]:
    """`accx` and `xgyro` as two words each."""
    kinds = r"a|acc|accel|acceleration|accelerometer|g|w|gyr|gyro|gyroscope"
    match = re.fullmatch(f"({kinds})({_AXIS})|([xyz])({kinds})", word)
    return [part for part in match.groups() if part] if match else [word]


def _signal(words: list[str], unit: str | None) -> Meaning | None:
    def having(pattern: str) -> list[str]:
        found = [word for word in words if re.fullmatch(pattern, word)]
        # A single letter names the kind only when no word does: `imu_a_gyro_x`.
        return [word for word in found if len(word) > 1] or found

    acc, gyro = having(_ACC), having(_GYRO)
    if {"rotation", "rot"} & set(words) and "rate" in words:
        gyro = ["rotation", "rot", "rate"]
    if acc and gyro:
        if len(acc[0]) > 1 and len(gyro[0]) > 1:
            return None
        acc, gyro = (acc, []) if len(acc[0]) >= len(gyro[0]) else ([], gyro)
    axes = having("[xyz]") or having("|".join(_ANATOMICAL))
    if not axes and (acc or gyro or having("values?")) and words[-1] in ("0", "1", "2", "3"):
        axes = words[-1:]
    if not axes or (unit in units.TIME and (words == ["x"] or "time" in words)):
        return None
    rest = list(words)
    del rest[len(rest) - 1 - rest[::-1].index(axes[-1])]
    used = {*acc, *gyro, *having("axis|values?")}
    used |= {"vel", "velocity", "rate", "speed"} if gyro else set()
    rest = [word for word in rest if word not in used]
    if {"counts", "count", "lsb"} & set(rest):
        rest, unit = [word for word in rest if word not in ("counts", "count", "lsb")], units.RAW
    is_gravity = bool(having(r"grav\w*")) and not {"including", "with"} & set(rest)
    others = [word for word in rest if re.fullmatch(_OTHER_SIGNALS, word)]
    named = any(len(word) > 1 for word in acc + gyro)
    if any(len(word) > 1 or not (acc or gyro) for word in others):
        return Meaning()
    by_unit = "acc" if unit in units.ACC else "gyro" if unit in units.GYRO else ""
    by_name = "acc" if acc else "gyro" if gyro else "axis"
    role = by_name if named else by_unit or by_name
    if is_gravity:
        role = "free" if {"without", "no", "excluding"} & set(rest) else "gravity"
    if role == "axis" and rest and not any(sensor_named(tuple(rest))):
        return Meaning()
    if role == "acc" and {"free", "user"} & set(rest):
        role = "free"
    is_bare = not (acc or gyro or is_gravity) and role != "free"
    return Meaning(role, _ANATOMICAL.get(axes[-1], axes[-1]), unit, tuple(rest), is_bare)


def _other(words: list[str], unit: str | None, name: str) -> Meaning:
    def has(pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in words)

    if has(_FREEZE):
        derived = has(rf"pre|no|non|not|prob\w*|pred\w*|time|duration|type|severity|{ABOUT}")
        return Meaning("label" if has("test|trial") else "" if derived else "freeze")
    spoken = next((found for word in words if (found := units.unit_named(word))), None)
    if (has(_TIME) or unit == "ns") and not has(r"delta|diff|interval|zone|step|period"):
        if unit is None and spoken in ("s", "ms", "us", "ns") and len(words) > 1:
            unit = spoken
        return Meaning("time", unit=unit, words=tuple(words))
    if (alone := unit if words == ["x"] else units.unit_named(name)) in ("s", "ms", "us", "ns"):
        return Meaning("time", unit=alone)
    if has("date|datum|fecha|day"):
        return Meaning("date")
    for role, form, beside in _COUNTED:
        if has(form) and all(re.fullmatch(f"{form}|{_NUMBER}|{beside}", word) for word in words):
            return Meaning(role, words=tuple(words))
    if words in (["state"], ["gait", "state"]):
        return Meaning("state")
    return Meaning("label" if has(_LABEL) and not has(ABOUT) else "")
