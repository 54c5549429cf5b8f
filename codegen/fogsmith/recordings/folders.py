"""Whose a recording is, by its path in a study. Most sub-folders are patients, but not all."""

import re
from collections import Counter
from collections.abc import Sequence

from fogsmith.recordings.tables.cells import DATE
from fogsmith.recordings.tables.headers import words_of

_NUMBERED = r"(?i)(?:p|s|pt|pd|sub|subj|subject|patient|participant)[ _-]?\d+"
# Without `s1`, which may be a session.
_ID_IN_PATH = r"(?i)(?:^|/)((?:p|pt|pd|hc|id|sub|subj|subject|patient|participant)[ _-]?\d+)"
_COHORT = r"(?i)pd|hc|patients|controls?|healthy|(?:non[ _-]?)?freezers"
_OCCASION = (
    r"(?:train|test)(?:ing)?|val(?:id|idation)?|tdcsfog|defog|notype|unlabell?ed|(?:raw)?data|raw|"
    r"dataset|recordings?|exports?|files|csv|imu|study|med(?:s|ication)?|(?:med)?(?:on|off)|visit|"
    r"ses(?:sion)?|day|week|baseline|follow|up|followup|pre|post|tasks?|trials?|tug|gait|home|lab|"
    r"(?:walk|turn)(?:s|ing)?|dbs|(?:un)?cued|left|right|batch"
)


def is_numbered(folder: str) -> bool:
    return bool(re.fullmatch(_NUMBERED, folder))


def is_occasion(folder: str) -> bool:
    """Whether it is named for a date, a visit, a task or a store of files, and so for no person."""
    words = [word for word in words_of(folder) if not word.isdigit() and word != "fog"]
    is_worded = bool(words) and all(re.fullmatch(_OCCASION, word) for word in words)
    return is_worded or bool(re.fullmatch(DATE, folder))


def patients_by_path(paths: Sequence[tuple[str, str]], named: Sequence[str]) -> list[str]:
    """From each one's first folder, the rest of its path, and any patient that its file names.

    Empty where nothing tells.
    """
    tops = [folder for folder, _ in paths]
    folders = set(tops)
    ids = [next(iter(re.findall(_ID_IN_PATH, inner)), "") for _, inner in paths]
    others = {folder for folder in folders if folder and not is_numbered(folder)}
    cohorts = {folder for folder in others if re.fullmatch(_COHORT, folder)}
    held = {(top, own) for top, own in zip(tops, ids, strict=True) if own and top in others}
    # Beside other names, `Day` or `ON` is a person's too.
    are_known = all(map(is_occasion, others - cohorts))
    are_shared = are_known or len(held) > len({folder for folder, _ in held})
    if are_shared and not are_known and len(held) > len({own for _, own in held}):
        # Two tasks may each have a walk of P1's, but two clinics may each have their own P1.
        ids = [""] * len(ids)
    visits = Counter(map(_without_visit, folders))

    def patient(folder: str, own: str, name: str) -> str:
        if folder in cohorts:
            # Each cohort may number its own from 1.
            return name or (own and f"{folder}_{own}")
        if folder in others and are_shared:
            return name or own
        return (_without_visit(folder) if visits[_without_visit(folder)] > 1 else folder) or name

    return list(map(patient, tops, ids, named))


def _without_visit(folder: str) -> str:
    """`P01` for `P01_OFF`."""
    match = re.fullmatch(r"([A-Za-z]*[ _-]?[0-9]+)[ _-]+(.+)", folder)
    return match[1] if match and is_occasion(match[2]) else folder
