"""Another cue logic for a finished model, with the figures that hold for it."""

from msgspec.structs import asdict, replace

from fogsmith.evaluation.stretches import judged
from fogsmith.model.assessment import Stretch
from fogsmith.model.cue import CueLogic
from fogsmith.model.model import Model
from fogsmith.training.everyday import with_everyday

CHANGED = (
    "The cue logic was changed after training. The levels are still those that were chosen for "
    "the earlier logic."
)
UNTESTED = (
    "The figures from training are left out, since the cue logic was changed and this model does "
    "not hold the decisions to test it on. Build again from the recordings to get them."
)


def recued(model: Model, cue: CueLogic) -> Model:
    """The held-out stretches are judged again with the parts of the logic that changed."""
    changes = {name: new for name, new in asdict(cue).items() if new != getattr(model.cue, name)}
    if not changes:
        return model

    def changed(stretches: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
        return tuple(replace(each, cue=replace(each.cue, **changes)) for each in stretches)

    found, warnings = model.assessment, model.warnings
    if found and found.stretches:
        ours, classic = changed(found.stretches), changed(found.baseline_stretches)
        found = judged(replace(found, stretches=ours, baseline_stretches=classic))
    elif found and found.folds:
        found, warnings = None, (*warnings, UNTESTED)
    notes = tuple(dict.fromkeys([*model.notes, CHANGED]))
    return with_everyday(replace(model, cue=cue, assessment=found, notes=notes, warnings=warnings))
