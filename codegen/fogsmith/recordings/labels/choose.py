"""A label file's entries, and which of them are the freezes."""

import re
from dataclasses import dataclass, field
from functools import cache

from fogsmith.errors import InputError
from fogsmith.recordings.labels.plan import RATER
from fogsmith.recordings.labels.words import (
    ASPECTS,
    DOUBT,
    Verdict,
    has_word,
    is_about,
    is_plain_freeze,
    mentions_freeze,
    names_freeze,
    sentence,
    verdict,
)
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.tables.cells import listed, quoted
from fogsmith.recordings.tables.headers import words_of

# An experiment's software may send the task's name as an event.
_SOFTWARE = r"sync\w*|lsl\w*|stim\w*"


@dataclass(frozen=True)
class Entry:
    start_s: float
    end_s: float
    text: str
    place: str
    """Where it stands in the file, for messages."""
    implied: bool = False
    """Whether its tier or its sheet's header already says that it is a freeze."""


@dataclass
class Labels:
    tiers: dict[str, list[Entry]] = field(default_factory=dict)
    """By ELAN's tier, or a sheet's column, rater or recording. Some may be empty."""
    column: str = ""
    """The sheet's one label column, as a message names it."""
    is_vague: bool = False
    """Whether that column could describe freezes, so that `turning` in it denies none."""
    are_versions: bool = False
    """Whether the tiers are raters, recordings or patients, so that each could be the one."""
    has_unit: bool = True
    step_s: float = 0.0
    """Between the rows, where each has a label and they are far apart."""
    proposals: set[tuple[float, float]] | None = None
    """What a detector proposed, in a file that `summary` wrote."""


def freezes(
    where: str, labels: Labels, options: ReadOptions, notes: list[str]
) -> tuple[list[Entry], str]:
    """The freezes, and a sentence on them."""
    tiers, words = labels.tiers, options.freeze_words
    judge = cache(lambda text: verdict(text, words))
    for name in options.label_tiers:
        if name not in tiers:
            raise InputError(f"{where}: has no tier {quoted(name)}; it has {listed(tiers)}")
    found: dict[str, list[Entry]] = {}
    for name in options.label_tiers or _candidates(labels, options):
        said = {judge(entry.text) for entry in tiers[name]}
        # A tier that a person picks, and that names nothing known, holds only freezes.
        is_picked = name in options.label_tiers and not said & {Verdict.FREEZE, Verdict.ACTIVITY}
        is_bare = said == {Verdict.EMPTY} and len(tiers) == 1
        # Among freezes, "turning" says what brought one on. Beside a plain "FOG", it may not.
        is_mixed = any(is_plain_freeze(entry.text) for entry in tiers[name])
        # Beside a 2 and a 3, a 1 is a code like them, and no "yes".
        is_coded = not words and any(re.fullmatch("[2-9]", entry.text) for entry in tiers[name])
        found[name] = []
        for entry in tiers[name]:
            meant, implied = judge(entry.text), entry.implied or is_picked or is_bare
            is_code = is_coded and entry.text == "1" and not implied
            if is_code or (implied and is_mixed and meant is Verdict.ACTIVITY):
                meant = Verdict.DOUBTFUL
            if meant is Verdict.DOUBTFUL or (meant is Verdict.BORDERLINE and not implied):
                raise InputError(
                    f"{where}, {entry.place}: {quoted(entry.text)} may or may not be a freeze. "
                    "Name the labels that are with --freeze-word"
                )
            if meant is Verdict.FREEZE or (implied and meant is not Verdict.NO_FREEZE):
                found[name].append(entry)
    kept = dict.fromkeys(entry.text for tier in found.values() for entry in tier)
    others = sorted({entry.text for name in found or tiers for entry in tiers[name]} - set(kept))
    denials = {Verdict.NO_FREEZE, Verdict.EMPTY, *(() if labels.is_vague else [Verdict.ACTIVITY])}
    unclear = [text for text in others if words or judge(text) not in denials]
    if not found:
        # No tier is the freezes' own, so those that mention them leave the matter open.
        unclear += [text for text in others if not text or mentions_freeze(text)]
    if unclear and not kept:
        or_tier = f", or a tier ({listed(tiers)}) with --label-tier" if any(tiers) else ""
        raise InputError(
            f"{where}: no label names a freeze; it has {listed(others)}. Name the label with "
            f"--freeze-word{or_tier}. "
            "If there was no freeze, give a sheet that holds only the header start,end"
        )
    if not options.label_tiers:
        _check_agreement(where, found)
    if others:
        notes.append(f"{where}: did not count {listed(others)} as freezes")
    passed = [n for n in tiers if n not in found and any(names_freeze(e.text) for e in tiers[n])]
    if passed and not options.label_tiers:
        notes.append(f"{where}: did not use {listed(passed)}; --label-tier would choose one")
    told = f"{labels.column} of {where}" if labels.column else where
    if used := [name for name in found if name and (found[name] or not kept)]:
        tier = f"tier{'s' if len(used) > 1 else ''} {listed(used)} of {where}"
        told = f"{told}, in the rows for {listed(used)}" if labels.are_versions else tier
    return [entry for tier in found.values() for entry in tier], sentence(told, list(kept))


def _candidates(labels: Labels, options: ReadOptions) -> list[str]:
    """The tiers that could hold this recording's freezes."""
    tiers = labels.tiers
    if labels.are_versions or (len(tiers) == 1 and _may_hold_freezes("".join(tiers))):
        return list(tiers)

    def marks_freezes(name: str) -> bool:
        texts = {entry.text for entry in tiers[name]}
        words = options.freeze_words
        is_spelt = not words and any(map(names_freeze, texts))
        return is_spelt or any(verdict(text, words) is Verdict.FREEZE for text in texts)

    marked = [name for name in tiers if marks_freezes(name)]
    if options.freeze_words:
        return [name for name in marked if not is_about(name)] or marked
    named = [name for name in tiers if names_freeze(name) or any(e.implied for e in tiers[name])]
    marked = [name for name in marked if _may_hold_freezes(name)]
    # A "yes" in a tier of speech must not compete with a tier that spells freezing out.
    spelt = [name for name in marked if any(names_freeze(entry.text) for entry in tiers[name])]
    if not named:
        # A rater who saw no freeze has an empty tier, or one with only other labels.
        raters = [name for name in tiers if has_word(name, RATER) and not is_about(name)]
        return list(dict.fromkeys([*(spelt or marked), *raters])) if marked else []
    if not any(tiers[name] for name in named):
        spelt = [name for name in spelt if has_word(name, f"{RATER}|default|labels?|behaviou?r")]
    return named + [n for n in spelt if n not in named and not has_word(n, "markers?|triggers?")]


def _may_hold_freezes(tier: str) -> bool:
    return not is_about(tier) and not has_word(tier, _SOFTWARE)


def _check_agreement(where: str, found: dict[str, list[Entry]]) -> None:
    """An empty tier disagrees with a full one, unless it is for another aspect of its freezes."""

    def family(name: str) -> tuple[str, ...]:
        words = [word.removeprefix("dis") for word in words_of(name)]
        return tuple(word for word in words if not re.fullmatch(f"{ASPECTS}|{DOUBT}|fog", word))

    full = {family(n) for n in found if found[n] and not has_word(n, f"disagreed|{DOUBT}")}
    versions = {
        frozenset((entry.start_s, entry.end_s) for entry in tier): name
        for name, tier in reversed(found.items())
        if tier or family(name) not in full
    }
    if any(found.values()) and not full:
        raise InputError(
            f"{where}: the only freezes are doubtful ones, in {listed(found)}. Count them with "
            "--label-tier, or give a sheet that holds only the header start,end"
        )
    if len(versions) > 1:
        raise InputError(
            f"{where}: {', '.join(map(repr, list(found)[:8]))} mark different freezes. "
            "Choose one with --label-tier, or repeat that option to count them all"
        )
