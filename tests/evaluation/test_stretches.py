"""The figures that come from a model's stored decisions are those of the compiled detector."""

from dataclasses import replace

import msgspec
import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.stretches import block_of, judged
from fogsmith.evaluation.tally import Scored, tally
from fogsmith.model.assessment import Assessment, Stretch, Timeline
from fogsmith.model.cue import CueLogic
from fogsmith.model.storage import checked
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.report.findings import findings
from fogsmith.training.everyday import with_everyday
from fogsmith.training.recue import CHANGED, UNTESTED, recued

changed = msgspec.structs.replace
LONG_HOLD = CueLogic(confirm=1, hold_s=4.0, longest_s=8.0, rest_s=3.0)


@pytest.fixture(scope="module")
def walk():
    return replace(simulated_recording(0, 150), spans=np.array([[0.0, 1], [3, 100.1], [101, 150]]))


@pytest.fixture(scope="module")
def tested(walk, stored):
    """A released model, as if it had been tested on the whole walk as one stretch."""
    model = stored("trees")
    block = block_of(Scored(walk, Compiled(model).decisions(walk)), 0, model.thresholds)
    stretches = (Stretch(model.cue, (block,)),)
    timeline = Timeline(walk.name, block.spans, (), ((),) * 5)
    bare = Assessment(1, None, None, None, None, (timeline,), stretches, stretches)
    return checked(changed(model, assessment=judged(bare)))


@pytest.mark.parametrize("level", [1, 3, 5])
def test_a_new_cue_logic_gets_the_figures_of_its_own_compiled_code(walk, tested, level):
    tuned = changed(recued(tested, LONG_HOLD), level=level)
    expected = tally(Scored(walk, Compiled(tuned).decisions(walk)))
    assert tuned.assessment.levels[level - 1] == expected != tested.assessment.levels[level - 1]
    assert tuned.assessment.stretches[0].levels == tuned.assessment.levels
    assert tuned.assessment.baseline == tuned.assessment.levels[2]
    assert len(tuned.assessment.timelines[0].marks[level - 1].false_cues) == expected.false_cues


def test_changing_back_restores_the_figures(tested):
    assert recued(tested, tested.cue) is tested
    back = recued(recued(tested, LONG_HOLD), tested.cue)
    assert back.assessment == tested.assessment
    assert back.notes == (*tested.notes, CHANGED)


def test_a_released_model_loses_the_figures_that_no_longer_hold(stored):
    tuned = recued(stored("trees"), LONG_HOLD)
    assert (tuned.assessment, tuned.warnings[-1]) == (None, UNTESTED)
    assert tuned.everyday != with_everyday(stored("trees")).everyday


def test_a_released_models_needless_cueing_comes_from_its_timelines(tested):
    found = recued(tested, LONG_HOLD).assessment
    released = changed(found, levels=tuple(changed(o, needless_s=None) for o in found.levels))
    results = findings(changed(tested, assessment=released)).levels
    for result, exact in zip(results, found.levels, strict=True):
        assert exact.needless_s > exact.false_on_s + 1.5
        assert result.outcome.needless_s == pytest.approx(exact.needless_s, abs=1)


@pytest.mark.parametrize("damage", [{"timeline": 1}, {"decisions": ((0.0, "07"),)}, {"spans": ()}])
def test_damaged_decisions_are_refused(tested, damage, tmp_path):
    plain = msgspec.json.decode(msgspec.json.encode(tested))
    plain["assessment"]["stretches"][0]["blocks"][0] |= damage
    (tmp_path / "model.json").write_bytes(msgspec.json.encode(plain))
    with pytest.raises(fogsmith.InputError, match="damaged"):
        fogsmith.load_model(tmp_path / "model.json")
