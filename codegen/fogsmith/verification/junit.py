"""A verification as JUnit XML, which CI services show as tests."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from msgspec.structs import asdict

from fogsmith.errors import InputError
from fogsmith.output import StrPath, write_file
from fogsmith.verification.result import Failure, Verification

_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_CASES = {"files": "files", "float": "float reference", "proof": "proof"}


class JunitFile:
    """A report that never outlives its run: from `begin` until `finish`, it holds an error."""

    def __init__(self, path: StrPath | None, folder: StrPath) -> None:
        self._path = None if path is None else Path(path)
        self._suite = Path(folder).as_posix()

    def begin(self, message: str = "verify was stopped before it finished") -> None:
        if self._path is None or (self._path.exists() and not self._path.is_file()):
            return  # A pipe takes one report only.
        if self._path.is_file():
            _refuse_other_files(self._path)
        self.error(message)

    def error(self, message: str) -> None:
        if self._path is not None:
            write_file(self._path, junit_error_xml(self._suite, message))

    def finish(self, result: Verification) -> None:
        if self._path is not None:
            write_file(self._path, junit_xml(self._suite, result))


def _refuse_other_files(path: Path) -> None:
    """`--junit walk.csv`, with the report's name forgotten, must not replace the recording."""
    with path.open("rb") as file:
        head = file.read(1024)
    is_other = path.suffix != ".xml" or b"<ANNOTATION_DOCUMENT" in head
    if head.strip() and b"<testsuite" not in head and is_other:
        raise InputError(f"{path}: exists and is no JUnit report; name a new file for the report")


def junit_xml(suite: str, result: Verification) -> str:
    """A case for each check that ran. Every failure is in one, so the two verdicts agree."""
    figures: dict[str, Mapping[str, object]] = {"files": {"model_id": result.model_id}}
    if result.reference.decision_agreement is not None:
        figures[_CASES["float"]] = {**asdict(result.reference), "features": None}
    figures |= {target.name: {**asdict(target), "name": None} for target in result.targets}
    if result.proof_ran:
        figures["proof"] = {}
    failed: dict[str, list[Failure]] = {}
    for failure in result.failures:
        failed.setdefault(_CASES.get(failure.check, failure.target), []).append(failure)
    cases = []
    for name in {**figures, **failed}:
        case = _case(suite, name, "failure", [str(failure) for failure in failed.get(name, [])])
        lines = [f"{k}: {v}" for k, v in figures.get(name, {}).items() if v is not None]
        SubElement(case, "system-out").text = "\n".join(lines)
        cases.append(case)
    return _document(suite, cases, result.notes)


def junit_error_xml(suite: str, message: str) -> str:
    """For a run that could not check anything."""
    return _document(suite, [_case(suite, "verify", "error", [message])])


def _case(suite: str, name: str, kind: str, messages: list[str]) -> Element:
    case = Element("testcase", classname=f"fogsmith.{suite}", name=name)
    if messages:
        SubElement(case, kind, message=messages[0]).text = "\n".join(messages)
    return case


def _document(name: str, cases: list[Element], notes: Iterable[str] = ()) -> str:
    counts = {
        f"{kind}s": str(sum(case.find(kind) is not None for case in cases))
        for kind in ("failure", "error")
    }
    root = Element("testsuites", counts, tests=str(len(cases)))
    suite = SubElement(root, "testsuite", root.attrib, name=name, skipped="0")
    suite.extend(cases)
    SubElement(suite, "system-out").text = "\n".join(notes)
    indent(root)
    text = _NOT_XML.sub("\ufffd", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'
