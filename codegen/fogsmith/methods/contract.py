"""All that the rest of fogsmith asks of a method."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Generic, TypeVar

from fogsmith.arrays import Floats
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data, Inputs

# These packages ask the registry for methods, so their types are named here and never imported.
if TYPE_CHECKING:
    from fogsmith.emit.kernel import Kernel
    from fogsmith.evaluation.result import Table
    from fogsmith.recordings.recording import Recording
    from fogsmith.training.everyday import Everyday
    from fogsmith.training.job import Fit, Job
    from fogsmith.training.trials import Tested

Settings = TypeVar("Settings", bound=Data)


class Method(ABC, Generic[Settings]):
    """A way from samples to scores.

    Every command loads every method's class, so a class imports its kernel, its reference and its
    training inside the function that needs them.
    """

    name: str
    """As in `--method` and in model.json."""
    settings: type[Settings]
    """What defines the features, beside the inputs. It is stored in model.json."""
    sets_own_levels: bool = False
    """The thresholds and cue logic that `fit` gives are part of the method, so held-out time
    must not move them."""
    learns_from_marks: bool = False
    """Its classifier is boosted trees that count logits, so more trees can correct it."""
    micropython: bool = False
    """Its kernels are also in firmware_templates/micropython/kernels."""

    @abstractmethod
    def kernel(self, inputs: Inputs, settings: Settings) -> Kernel:
        """The C's constants and error bounds. Raises `InputError` where there is no headroom."""

    @abstractmethod
    def reference(self, samples: Floats, inputs: Inputs, settings: Settings) -> Floats:
        """The kernel's features in floating point: a row per hop, from physical units."""

    @abstractmethod
    def fit(self, recordings: Sequence[Recording], job: Job) -> Fit:
        """A classifier and five thresholds. Raises `NothingToLearnError` on too few labels."""

    def shipped(self, job: Job, *, gyro: bool) -> Fit | None:
        """The detector that comes with fogsmith, if there is one for the job's site. It has not
        seen the patient of `job.held_out`."""
        return None

    def everyday(self, detector: Detector) -> Everyday | None:
        """This detector's features in healthy people's daily activity, if they ship."""
        return None

    def tables(self, tested: Sequence[Tested]) -> Iterable[Table]:
        """Figures of the method's own, for `evaluate`."""
        return ()
