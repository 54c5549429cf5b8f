"""What a label sheet's cells show, where its header says too little."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.intervals import union
from fogsmith.recordings.labels.placing import USUAL_FREEZE
from fogsmith.recordings.labels.plan import RATER, Plan, Row, cell_of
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
from fogsmith.recordings.tables.cells import is_number, plain_text, quoted
from fogsmith.recordings.tables.headers import ABOUT

TASK = r"tasks?|condition|protocol|trial|test"
_OCCASION = r"trial|test|run|session|visit|condition|med\w*"
# Most freezes are shorter than this, and most tasks longer.
_TASK_S = 10.0


def with_evidence(
    where: str, plan: Plan, rows: list[Row], duration_s: float, options: ReadOptions
) -> Plan:
    """The plan, with the labels and the owners that only the cells reveal."""
    columns = {at: [cell_of(row, at) for row in rows] for at in [*plan.others, *plan.owners]}
    times = np.array([plan.times[0].of(row) for row in rows]).reshape(-1, 2)
    if is_about(start := cell_of(plan.header, plan.times[0].start)):
        raise _tasks_or_freezes(where, start, "")
    if not plan.text and not plan.implied:
        text = [at for at in columns if _are_labels(plan, at, set(columns[at]), options)]
        plan = replace(plan, text=text, owners=[at for at in plan.owners if at not in text])
    # One rater's freezes never overlap, and one clock's trials do not.
    is_doubled = not plan.text and len(union(times - [0, 0.01])) < len(times)
    versions = [at for at in plan.others if is_doubled or has_word(plan.header[at], _OCCASION)]
    versions = [at for at in versions if at not in plan.text and _overlap(columns[at], times)]
    plan = replace(plan, owners=[*plan.owners, *versions])
    lengths = np.diff(times[np.isfinite(times).all(axis=1)])
    if plan.text or plan.implied or plan.tier or not len(lengths):
        return plan
    if np.median(lengths) >= USUAL_FREEZE and plan.times[0].scales[0] is None:
        lengths /= 1000
    are_long = np.median(lengths) >= _TASK_S or lengths.sum() > duration_s / 2
    for at in set(plan.others) - set(versions):
        if _tells_of_tasks(plan.header[at], columns[at], are_long):
            flag = "Name the values that mark a freeze with --freeze-word. "
            raise _tasks_or_freezes(where, plan.header[at], flag)
    return plan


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


def _are_labels(plan: Plan, at: int, texts: set[str], options: ReadOptions) -> bool:
    """Whether a column of another name shows that not every row is a freeze."""
    name, said = plan.header[at], {verdict(text, options.freeze_words) for text in texts}
    if options.freeze_words:
        return Verdict.FREEZE in said
    if at in plan.owners:
        raters = [each for each in plan.owners if has_word(plan.header[each], RATER)]
        return at in raters and len(raters) > 1 and Verdict.FREEZE in said
    if has_word(name, TASK):
        return any(map(mentions_freeze, texts))
    is_spelt = any(map(is_plain_freeze, texts)) or {Verdict.FREEZE, Verdict.ACTIVITY} <= said
    return (is_spelt or (has_word(name, "codes?") and len(texts) > 1)) and not has_word(name, ABOUT)


def _tells_of_tasks(name: str, column: list[str], are_long: bool) -> bool:
    """Whether it denies a freeze, tells of plain walking, or gives each row a task of its own."""
    texts = set(column)
    denials = [text for text in texts if verdict(text) is Verdict.NO_FREEZE]
    if any(mentions_freeze(text) and not has_word(text, "after|before") for text in denials):
        return True
    if mentions_freeze(name) and not has_word(name, "id|index") and "0" in map(plain_text, texts):
        return True
    is_each = len(texts) == len(column)
    if has_word(name, "tasks?|phase|segment|block|exercise|name"):
        is_listing = is_each and len(texts) > 1 and not any(map(is_number, texts))
        return are_long or (is_listing and has_word(name, "tasks?"))
    if has_word(name, TASK):
        return are_long and is_each
    is_plain = any(re.fullmatch(r"(?i)(?:walk|stand|sit)\w*", text) for text in texts)
    is_aspect = has_word(name, f"{ASPECTS}|{ABOUT}|context|situation|during")
    return is_plain and (not is_aspect or any(map(is_plain_freeze, texts)))
