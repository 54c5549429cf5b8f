"""`fogsmith generate --check`."""

from collections.abc import Mapping

from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.image import is_recorder, stored_board
from fogsmith.errors import CheckError
from fogsmith.model.model import Model
from fogsmith.verification.files import same_content
from fogsmith.verification.layout import MODEL
from fogsmith.verification.text.sensor import check_examples
from fogsmith.workflows.earlier import Earlier
from fogsmith.workflows.files import generated_files
from fogsmith.workflows.folder import BuildFolder


def refuse_stale(build: BuildFolder, model: Model, target: str | None, board: Board | None) -> None:
    present = build.manifest.target
    if target not in (None, present):
        raise CheckError(f"{build.path}: is stale: it was generated for {present}, not {target}")
    board, recorder = board or stored_board(build.path), is_recorder(build.manifest.outputs)
    fresh = generated_files(model, target=present, board=board, recorder=recorder)
    if stale := _stale(build, model, fresh):
        hint = ""
        if build.model.detector.inputs != model.detector.inputs:
            hint = ". If it was generated with a rate or a range, give the same here"
        raise CheckError(
            f"{build.path}: is stale: {', '.join(stale)}. Run generate without --check{hint}"
        )


def _stale(build: BuildFolder, model: Model, fresh: Mapping[str, bytes]) -> list[str]:
    """The manifest is left out: its library versions differ between machines."""
    found = [] if build.model == model else [f"{MODEL} differs"]
    kept = Earlier(build.path, build.manifest, build.files).kept(fresh)
    for name in sorted(fresh.keys() - {MODEL, *kept}):
        if name not in build.files:
            found.append(f"{name} is missing")
        elif not same_content(build.files[name], fresh[name]):
            found.append(f"{name} differs")
    found += [
        f"{f.target} does not fit the model" for f in check_examples(model, {**fresh, **kept}, [])
    ]
    strays = (name for name in build.files if name.startswith("src/") and name not in fresh)
    return [*found, *(f"{name} is not from this model" for name in strays)]
