"""The strides that the compiled `stride` kernel finds."""

from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Counts, Floats
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.harness import OUTPUTS
from fogsmith.methods import STRIDE_METHOD, method_named
from fogsmith.model.inputs import Inputs
from fogsmith.odometer import settings as spec

SHORTEST_M = 0.03
"""A swing that carries the foot less far is a tremble or a tap."""
_STEP_S = 0.04
_LANDED_DPS = 60.0
_LATEST_S = 2.0
"""A stride is reported sooner than this after its end. A greater age means that there is none."""
_COLUMNS = ("start_s", "end_s", "length_m", "cadence_hz", "fogc")


@dataclass(frozen=True, eq=False)
class Strides:
    """An entry per stride, from mid-stance to mid-stance, on the recording's clock."""

    start_s: Floats
    end_s: Floats
    length_m: Floats
    cadence_hz: Floats
    """Strides a second."""
    fogc: Floats
    """The freezing-of-gait criterion, from 0 to 1."""

    def __len__(self) -> int:
        return len(self.start_s)

    def to_csv(self) -> str:
        rows = zip(*(getattr(self, name) for name in _COLUMNS), strict=True)
        lines = ["{:.3f},{:.3f},{:.4f},{:.4f},{:.5f}".format(*row) for row in rows]
        return "\n".join([",".join(_COLUMNS), *lines]) + "\n"


class StrideFinder:
    def __init__(self, inputs: Inputs, mounting: spec.Mounting) -> None:
        self.inputs = inputs
        self.mounting = mounting
        settings = method_named(STRIDE_METHOD).settings(mounting, _STEP_S)
        self.compiled = Compiled.extracting(STRIDE_METHOD, inputs, settings)

    def __call__(self, counts: Counts, start_s: float) -> Floats:
        """A row per stride, with the columns of `Strides`."""
        rate = self.inputs.rate_hz
        table = self._run(counts)
        # A recording may stop as soon as the last step is down. The leg then rests a little longer.
        tail = counts[-round(spec.CALM_S * rate) :]
        if np.abs(tail * self.inputs.per_count)[:, 3:].sum(axis=1).mean() < _LANDED_DPS:
            resting = [*np.rint(tail[:, :3].mean(axis=0)), 0, 0, 0]
            rest = np.tile(resting, (round(spec.LONGEST_SWING_S * rate), 1)).astype(np.int16)
            last = self._run(np.vstack([counts, rest]))[len(table) :]
            last[:, 1] = np.minimum(last[:, 1], (len(counts) - 1) / rate)
            table = np.vstack([table, last])
        table[:, :2] += start_s
        return table[table[:, 2] >= SHORTEST_M]

    def _run(self, counts: Counts) -> Floats:
        rate = self.inputs.rate_hz
        # The kernel settles a stride's end only when the stance is over. A fast backward turn ends
        # the last stance, and can be neither a swing nor a mid-stance itself.
        backward = [0, 0, 0, *(-32767 * np.sign(self.mounting.swing_axis))]
        flush = np.tile(backward, (round(2 * spec.LONGEST_SWING_S * rate), 1))
        rows = self.compiled.frames(np.vstack([counts, flush], dtype=np.int16))
        found = {
            feature.name: rows[:, len(OUTPUTS) + index] * feature.unit
            for index, feature in enumerate(self.compiled.kernel.features)
        }
        end = np.rint(rows[:, 0] - found["age"] * rate)
        new = (np.diff(end, prepend=-np.inf) > 0) & (found["age"] < _LATEST_S)
        end_s = end / rate
        table = [end_s - found["duration"], end_s, found["length"], found["cadence"], found["fogc"]]
        return np.column_stack(table)[new & (end < len(counts))]
