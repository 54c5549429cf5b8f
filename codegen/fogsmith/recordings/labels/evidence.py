"""What a label sheet's cells show, where its header says too little."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.labels.placing import USUAL_FREEZE
from fogsmith.recordings.labels.plan import Plan, Row, cell_of
from fogsmith.recordings.labels.words import (
    ASPECTS,
    Verdict,
    has_word,
    is_about,
    is_plain_freeze,
    mentions_freeze,
    verdict,
)
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.tables.cells import plain_text, quoted
from fogsmith.recordings.tables.headers import ABOUT

TASK = r"tasks?|condition|protocol|trial|test"
_OCCASION = r"trial|test|run|session|visit|condition|med\w*"
# Most freezes are shorter than this, and most tasks longer.
_TASK_S = 10.0


def with_evidence(
    where: str, plan: Plan, rows: list[Row], duration_s: float, options: ReadOptions
) -> Plan:
    """The plan, with the labels and the owners that only the cells reveal."""
    columns = {at: [cell_of(row, at) for row in rows] for at in plan.others}
    times = np.array([plan.times[0].of(row) for row in rows]).reshape(-1, 2)
    occasions = [at for at in columns if has_word(plan.header[at], _OCCASION)]
    plan = replace(
        plan, owners=[*plan.owners, *(at for at in occasions if _overlap(columns[at], times))]
    )
    start = cell_of(plan.header, plan.times[0].start)
    if is_about(start):
        raise _tasks_or_freezes(where, start, "")
    if plan.text or plan.implied:
        return plan
    if text := [at for at in columns if _are_labels(plan.header[at], set(columns[at]))]:
        return replace(plan, text=text)
    lengths = np.diff(times[np.isfinite(times).all(axis=1)])
    if plan.tier or not len(lengths):
        return plan
    if np.median(lengths) >= USUAL_FREEZE and plan.times[0].scales[0] is None:
        lengths /= 1000
    are_long = np.median(lengths) >= _TASK_S or lengths.sum() > duration_s / 2
    doubts = [at for at in columns if _tells_of_tasks(plan.header[at], set(columns[at]), are_long)]
    if doubts and not options.freeze_words:
        flag = "Name the values that mark a freeze with --freeze-word. "
        raise _tasks_or_freezes(where, plan.header[doubts[0]], flag)
    return replace(plan, text=doubts[:1])


def _tasks_or_freezes(where: str, column: str, remedy: str) -> InputError:
    return InputError(
        f"{where}: by column {quoted(column)}, its rows could be tasks or freezes. {remedy}"
        "If all are freezes, head their times 'FOG start' and 'FOG end'"
    )


def _overlap(texts: list[str], times: Floats) -> bool:
    """Whether each text has one block of rows, and two blocks cover the same time."""
    blocks = [list(rows) for text, rows in groupby(range(len(texts)), texts.__getitem__) if text]
    extents = sorted((times[rows].min(), times[rows].max()) for rows in blocks)
    is_overlap = any(later[0] < earlier[1] for earlier, later in pairwise(extents))
    return is_overlap and len(blocks) == len(set(texts) - {""})


def _are_labels(name: str, texts: set[str]) -> bool:
    """Whether a column of another name shows that not every row is a freeze."""
    if has_word(name, TASK):
        return any(map(mentions_freeze, texts))
    said = set(map(verdict, texts))
    is_spelt = any(map(is_plain_freeze, texts)) or {Verdict.FREEZE, Verdict.ACTIVITY} <= said
    return (is_spelt or (has_word(name, "codes?") and len(texts) > 1)) and not has_word(name, ABOUT)


def _tells_of_tasks(name: str, texts: set[str], are_long: bool) -> bool:
    """Whether it denies a freeze, or tells of plain walking, or of tasks as long as the rows."""
    if any(verdict(text) is Verdict.NO_FREEZE and mentions_freeze(text) for text in texts):
        return True
    if mentions_freeze(name) and "0" in map(plain_text, texts):
        return True
    if are_long and has_word(name, f"{TASK}|phase|segment|block|exercise|name"):
        return True
    is_plain = any(re.fullmatch(r"(?i)(?:walk|stand|sit)\w*", text) for text in texts)
    return is_plain and not has_word(name, f"{ASPECTS}|{ABOUT}|context|situation|during")
