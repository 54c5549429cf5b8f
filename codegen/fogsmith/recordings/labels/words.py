"""Whether a label, or the name of its tier or column, means a freeze."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from enum import Enum, auto

from fogsmith.recordings.tables.cells import is_missing, listed, plain_text
from fogsmith.recordings.tables.headers import ABOUT, words_of

# The six gait states of Djurić-Jovičić et al. (2010).
FROZEN_STATES = ("shuffling", "festination", "akinesia")
STATES = ("standing", "walking", "small_steps", *FROZEN_STATES)

# Tiers that differ only in these words describe the same freezes.
ASPECTS = r"types?|triggers?|cause|severity|kind|left|right|l|r|trembling|akinesia|akinetic"

_FREEZE = ("fog", "freeze", "freezes", "freezing", "frozen", "akinesia", "akinetic", "trembling")
_YES = {"1", "yes", "y", "true", "t", "x", "ja", "wahr", "oui", "vrai", "si", "sim", "verdadero"}
_NO = {"0", "no", "n", "false", "f", "none", "nein", "falsch", "non", "faux", "nee", "falso"}
_ALL_CLEAR = (
    r"normal(?: gait| walking)?|absent|nil|neg(?:ative)?|"
    r"(?:no|none|not) (?:episodes?|events?|observed|seen|present)"
)
_NEGATION = r"no|non|not|pre|post|before|after|without|free|absent|kein"
DOUBT = (
    r"possibl[ey]|probabl[ey]|maybe|unsure|unclear|uncertain|suspected|doubt\w*|visible|occluded"
)
_ACTIVITY = r"walk\w*|gait|stand\w*|sit\w*|turn\w*|stop\w*|rest\w*|normal|pause|other"
_BORDERLINE = r"shuffl\w*|festinat\w*|hesitat\w*|small"
_EDGES = {True: r"start\w*|begins?|onset", False: r"stop|ends?|offset"}
# What may stand beside FOG in a freeze's label. Any other word could make it a task's name.
_DETAIL = (
    rf"{'|'.join(_FREEZE)}|{_BORDERLINE}|{ASPECTS}|\d+|\w|of|gait|episodes?|events?|bout|yes|"
    r"mild|moderate|severe|short|brief|long|complete|total|(?:dis)?agreed|place|walking|"
    r"turn\w*|spin|door\w*|narrow|straight|target|destination|initiation|passage|legs?|foot|feet|both|"
    rf"{_EDGES[True]}|{_EDGES[False]}"
)
# These tell what a freeze came of, even where they name a task.
_CIRCUMSTANCE = r"(?i)[ _](?:(?:at|in|on|during|while|when|with)[ _].+|dual[ _-]task\w*)"
_NUMBERED = r"(?i)(?:trial|session|visit|test)[ _-]*\d"


class Verdict(Enum):
    FREEZE = auto()
    NO_FREEZE = auto()
    ACTIVITY = auto()
    """Walking, standing, a task and the like."""
    BORDERLINE = auto()
    """A freeze only among freezes: shuffling, which not all raters count, or `FOG maze`."""
    EMPTY = auto()
    DOUBTFUL = auto()
    """It may mean a freeze, and only its author can say."""
    UNKNOWN = auto()


def has_word(text: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words_of(text[:200]))


def is_about(text: str) -> bool:
    """Whether this names a task or a remark. `FOG trial 2` may be a trial's freezes."""
    return has_word(re.sub(_NUMBERED, " ", text[:200]), ABOUT)


def names_freeze(text: str) -> bool:
    """Whether a label or a tier spells freezing out, and is not merely about it."""
    return has_word(text, "|".join(_FREEZE)) and not (has_word(text, _NEGATION) or is_about(text))


def mentions_freeze(text: str) -> bool:
    return has_word(text, "fog|freez.*")


def is_plain_freeze(text: str) -> bool:
    return text.lower() in ("fog", "freeze", "freezing")


def state_name(text: str) -> str:
    return "_".join(words_of(text[:200]))


def edge_of(text: str) -> tuple[bool, str] | None:
    """For `START` or `FOG end`: whether it opens a stretch, and the label that is left."""
    for opens, form in _EDGES.items():
        match = re.fullmatch(
            rf"(?i)(?:{form})\b[\W_]*(.*)|(.*?)[\W_]*(?:{form})", text[:200].replace("_", " ")
        )
        if match and has_word(text, form) and not has_word(text, "hesit.*"):
            return opens, (match[1] or match[2] or "")
    return None


def sentence(where: str, words: Sequence[str]) -> str:
    """What was taken as the labels. An empty word stands for an entry without a label."""
    if not words:
        return f"The labels are {where}, where no freeze is marked."
    if not any(words):
        return f"The labels are {where}, where every entry is a freeze."
    verb = "is a freeze" if len(words) == 1 else "are freezes"
    return f"The labels are {where}, where {listed(words)} {verb}."


def verdict(label: str, freeze_words: Sequence[str] = ()) -> Verdict:
    """With `freeze_words`, those mean a freeze and nothing else does."""
    text, words = plain_text(label), words_of(label[:200])
    if text in map(plain_text, freeze_words):
        return Verdict.FREEZE
    if text != "none" and text != "?" and is_missing(text):
        return Verdict.EMPTY
    is_denied = text.removeprefix("non").removeprefix("no") in set(_FREEZE) - {text}
    if freeze_words or is_denied or text in _NO or re.fullmatch(_ALL_CLEAR, text):
        return Verdict.NO_FREEZE
    if "?" in text or has_word(label, DOUBT):
        return Verdict.DOUBTFUL
    if text in _YES:
        return Verdict.FREEZE
    if names_freeze(core := re.sub(_CIRCUMSTANCE, "", label[:200])):
        if re.search(_NUMBERED, core):
            return Verdict.DOUBTFUL
        is_known = all(re.fullmatch(_DETAIL, word) for word in words_of(core))
        return Verdict.FREEZE if is_known else Verdict.BORDERLINE
    if set(words) & set(_FREEZE):
        return Verdict.NO_FREEZE if has_word(label, _NEGATION) else Verdict.ACTIVITY
    if re.search("fog|freez", text) or any(get_close_matches(w, _FREEZE, 1, 0.8) for w in words):
        return Verdict.DOUBTFUL
    if has_word(label, _BORDERLINE):
        return Verdict.BORDERLINE
    return Verdict.ACTIVITY if has_word(label, _ACTIVITY) else Verdict.UNKNOWN
