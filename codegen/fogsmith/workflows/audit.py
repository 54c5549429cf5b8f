"""The checks that need a folder's manifest: is each file what was generated for its model?"""

from collections.abc import Mapping
from contextlib import suppress

from msgspec.structs import replace

from fogsmith.detection.harness import tools_explained
from fogsmith.emit.firmware.image import BOARD_FILE, EMPTY_FILE, stored_board
from fogsmith.emit.names import prefix_for
from fogsmith.errors import InputError
from fogsmith.verification.image import IMAGE_FILES
from fogsmith.verification.layout import MODEL
from fogsmith.verification.result import Failure, ReferenceResult, TargetResult, Verification
from fogsmith.verification.text.edits import edits_in
from fogsmith.verification.text.harmless import compiles_alike
from fogsmith.verification.text.report import check_report
from fogsmith.workflows.files import generated_files, report_page
from fogsmith.workflows.folder import BuildFolder
from fogsmith_sim.targets import CORES


def image_failures(build: BuildFolder) -> list[Failure]:
    """No run shows all that an image does, so any change to one fails."""
    failures = [
        Failure("files", name, "hash", detail="missing, or not as it was built; generate it again")
        for name in build.changed
        if name in (*IMAGE_FILES, EMPTY_FILE, BOARD_FILE)
    ]
    return failures + [
        Failure("files", name, "origin", detail="not from this build; remove it, or use --board")
        for name in (*IMAGE_FILES, EMPTY_FILE)
        if name not in build.manifest.outputs and (build.path / name).exists()
    ]


def model_failures(build: BuildFolder) -> list[Failure]:
    if build.model.identity == build.manifest.model_id:
        return []
    detail = "not the model that this folder was generated from; generate it again"
    return [Failure("files", MODEL, "identity", detail=detail)]


def code_failures(build: BuildFolder, fresh: Mapping[str, bytes] | None = None) -> list[Failure]:
    """`fresh` is what the folder's model gives today, for a caller that has it already."""
    fresh = fresh or generated_files(build.model, target=build.manifest.target)
    edits = edits_in(build.files, fresh, prefix_for(build.model), build.origin)
    in_c = [edit for edit in edits if edit.file.startswith(("src/", "selftest/"))]
    with tools_explained():
        if in_c and not any(e.of_a_value for e in in_c) and compiles_alike(build.files, fresh):
            edits = [edit for edit in edits if edit not in in_c]
    return [Failure("files", edit.file, "text", detail=edit.what) for edit in edits]


def report_failures(build: BuildFolder) -> list[Failure]:
    def todays_page() -> bytes:
        names = ("micropython",) if build.manifest.target == "micropython" else CORES
        targets = tuple(TargetResult(name, 0, 0, "") for name in ("host", *names))
        passed, board = Verification(True, "", ReferenceResult(), targets, ()), None
        with suppress(InputError):
            board = stored_board(build.path)
        return report_page(build.model, passed, board, build.files)

    return check_report(build.model, build.files, build.origin, todays_page)


def with_edits(failures: list[Failure], edits: list[Failure]) -> list[Failure]:
    """Where a check has failed, an edit is its likely cause. Elsewhere it is a failure itself."""
    if not failures:
        remedy = "; undo the edit, or generate it again"
        return [replace(edit, detail=edit.detail + remedy) for edit in edits]
    first, named = failures[0], {failure.target for failure in failures}
    causes = (f". {e.target} was edited: {e.detail}" for e in edits if e.target not in named)
    return [replace(first, detail=first.detail + "".join(causes)), *failures[1:]]
