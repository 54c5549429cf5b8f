"""The report must be this build's, and its figures those of model.json."""

import re
from collections.abc import Callable, Mapping

from fogsmith.model.model import Model
from fogsmith.verification.layout import MODEL, REPORT
from fogsmith.verification.result import Failure
from fogsmith.verification.text.edits import Origin
from fogsmith.verification.text.fingerprints import fingerprint, visible_text
from fogsmith.verification.text.first_report import first_report_difference

_NUMBER = re.compile(r"\d[\d.,]*")


def check_report(
    model: Model, files: Mapping[str, bytes], origin: Origin, todays_page: Callable[[], bytes]
) -> list[Failure]:
    """A folder may have no report. A reader may add notes to one, but not change what it says."""
    if REPORT not in files:
        return []
    found = visible_text(files[REPORT])
    letters = _letters(" ".join(found))
    if model.identity not in letters or _letters(model.patient) not in letters:
        title = found[0][:80] if found else ""
        detail = f"{title!r} is not the report of {model.patient}'s model {model.identity}"
        return [Failure("files", REPORT, "identity", detail=f"{detail}; generate it again")]

    recorded = origin.fingerprints
    if REPORT in recorded and fingerprint(MODEL, files[MODEL]) != recorded.get(MODEL):
        detail = f"its figures are no longer those of {REPORT}; restore it"
        return [Failure("files", MODEL, "figures", detail=detail)]
    as_recorded = fingerprint(REPORT, files[REPORT]) == recorded.get(REPORT)
    if as_recorded and not origin.this_release:
        return []
    today = visible_text(todays_page())
    difference = _first_missing(today, found)
    if as_recorded:
        if [_NUMBER.sub("", text) for text in found] != [_NUMBER.sub("", text) for text in today]:
            return []
    elif difference and REPORT not in recorded:
        difference = first_report_difference(model, " ".join(found))
    if not difference:
        return []
    detail = f"{difference}; restore the file that was changed, or generate it again"
    return [Failure("files", REPORT, "figures", detail=detail)]


def _first_missing(wanted: list[str], found: list[str]) -> str | None:
    rest = iter(map(_letters, found))
    for index, text in enumerate(wanted):
        if _letters(text) not in rest:
            before = " ".join(wanted[max(index - 2, 0) : index])[-60:]
            return f"it does not say {text[:80]!r} after {before!r}, as {MODEL} would have it"
    return None


def _letters(text: str) -> str:
    return "".join(text.split())
