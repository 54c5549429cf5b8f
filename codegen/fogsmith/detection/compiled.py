"""A model as compiled C on the host. Every feature, score and cue that we use comes from here."""

from dataclasses import dataclass
from functools import lru_cache
from weakref import WeakKeyDictionary

import msgspec
import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.harness import OUTPUTS, Frames, harnessed
from fogsmith.detection.tiered import TieredHost
from fogsmith.emit.c import draft_sources
from fogsmith.emit.kernel import Kernel, kernel_of
from fogsmith.emit.names import prefix_for
from fogsmith.errors import InputError
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.model.inputs import Data, Inputs
from fogsmith.model.model import Model
from fogsmith.recordings.counts import Segment, to_counts
from fogsmith.recordings.recording import Recording
from fogsmith_sim.runner import Rows

# Folds see each recording many times, and resampling costs more than the detector does.
_SEGMENTS: WeakKeyDictionary[Recording, dict[Inputs, list[Segment]]] = WeakKeyDictionary()


def segments_of(recording: Recording, inputs: Inputs) -> list[Segment]:
    known = _SEGMENTS.setdefault(recording, {})
    if inputs not in known:
        known[inputs] = to_counts(recording, inputs)
    return known[inputs]


def too_short(recording: Recording, inputs: Inputs, kernel: Kernel) -> InputError:
    needed_s = (kernel.warmup + 1) * kernel.hop / inputs.rate_hz
    return InputError(
        f"{recording.name}: too short: a decision needs {needed_s:.1f} s without a gap"
    )


@dataclass(frozen=True, eq=False)
class FeatureRows:
    """A row per decision."""

    time_s: Floats
    values: Ints
    restart: Flags
    frozen: Flags
    """The label at the decision's time."""


class Compiled:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.kernel = kernel_of(model.detector)
        sources = harnessed(draft_sources(model), prefix_for(model), "harness")
        self.frames = Frames(TieredHost(sources), self.kernel)

    @classmethod
    def scoring(cls, detector: Detector) -> "Compiled":
        """For scores, before there is a threshold."""
        return compiled(Model(patient="fold", thresholds=(0,) * 5, detector=detector))

    @classmethod
    def extracting(cls, method: str, inputs: Inputs, settings: Data) -> "Compiled":
        """For features, before there is a classifier."""
        return cls.scoring(Detector.of(method, inputs, settings, Gate(0)))

    def decisions(self, recording: Recording) -> Decisions:
        time_s, restart, rows = self._run(recording)
        names = self.model.detector.classifier.state_names
        return Decisions(
            time_s=time_s,
            score=rows[:, 1].astype(np.int64),
            freeze=rows[:, 2] != 0,
            cue=rows[:, 3] != 0,
            restart=restart,
            step_s=self.kernel.hop / self.model.detector.inputs.rate_hz,
            state=rows[:, 4].astype(np.int64) if names else None,
            state_names=names,
        )

    def features(self, recording: Recording) -> FeatureRows:
        time_s, restart, rows = self._run(recording)
        values = rows[:, len(OUTPUTS) :].astype(np.int64)
        return FeatureRows(time_s, values, restart, recording.frozen_at(time_s))

    def _run(self, recording: Recording) -> tuple[Floats, Flags, Rows]:
        times, restarts = [np.empty(0)], [np.empty(0, dtype=bool)]
        blocks = [np.empty((0, len(OUTPUTS) + len(self.kernel.features)), dtype=np.int32)]
        for segment in segments_of(recording, self.model.detector.inputs):
            rows = self.frames(segment.counts)
            times.append(segment.start_s + rows[:, 0] / segment.rate_hz)
            restarts.append(np.arange(len(rows)) == 0)
            blocks.append(rows)
        return np.concatenate(times), np.concatenate(restarts), np.concatenate(blocks)


def compiled(model: Model) -> Compiled:
    """For callers that meet the same model again and again, as folds and studies do."""
    return _compiled(msgspec.json.encode(model))


@lru_cache(maxsize=32)
def _compiled(model: bytes) -> Compiled:
    return Compiled(msgspec.json.decode(model, type=Model))
