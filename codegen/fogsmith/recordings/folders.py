"""Whose a recording is, by its path in a study. A sub-folder is a patient, unless it is not."""

import re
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
    r"(?:walk|turn)(?:s|ing)?"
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
    ids = [next(iter(re.findall(_ID_IN_PATH, inner)), "") for _, inner in paths]
    held = {(folder, own) for (folder, _), own in zip(paths, ids, strict=True) if own}

    def patient(folder: str, own: str, name: str) -> str:
        if re.fullmatch(_COHORT, folder):
            # Each cohort may number its own from 1.
            return name or (own and f"{folder}_{own}")
        if is_occasion(folder):
            return name or own
        if is_numbered(folder) or sum(other == folder for other, _ in held) < 2:
            return folder or name
        # Two clinics may each have a P1, and so may two tasks.
        return name or (own if sum(other == own for _, other in held) == 1 else "")

    return list(map(patient, (folder for folder, _ in paths), ids, named))
