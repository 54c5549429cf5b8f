"""A model's compiled C over a recording of any length, in pieces and with its state kept."""

from collections.abc import Iterator, Sequence

import numpy as np

from fogsmith.arrays import Counts
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.harness import OUTPUTS, harnessed
from fogsmith.detection.tiered import TieredHost
from fogsmith.emit.c import draft_sources
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.names import prefix_for
from fogsmith.model.model import Model
from fogsmith.progress import bar
from fogsmith.recordings.counts import Segment
from fogsmith_sim.runner import Rows

PIECE_VALUES = 1 << 20


class Stream:
    """Decides as `Compiled` does, but keeps no features, which for a week would fill the memory."""

    def __init__(self, model: Model, piece_values: int = PIECE_VALUES) -> None:
        self.model = model
        self.kernel = kernel_of(model.detector)
        self._piece_rows = max(piece_values // len(model.detector.inputs.channels), 1)
        self._host = TieredHost(harnessed(draft_sources(model), prefix_for(model), "stream"))
        self._fresh = self._fresh_state()

    def decisions(self, segments: Sequence[Segment]) -> Decisions:
        times, restarts = [np.empty(0)], [np.empty(0, dtype=bool)]
        blocks = [np.empty((0, len(OUTPUTS)), dtype=np.int32)]
        with bar("detecting", sum(len(segment.counts) for segment in segments)) as advance:
            for segment in segments:
                decided = 0
                for first, length, rows in self._pieces(segment.counts):
                    times.append(segment.start_s + (rows[:, 0] + np.int64(first)) / segment.rate_hz)
                    restarts.append(decided + np.arange(len(rows)) == 0)
                    blocks.append(rows)
                    decided += len(rows)
                    advance(length)
        _, score, freeze, cue, state = np.concatenate(blocks).T
        names = self.model.detector.classifier.state_names
        return Decisions(
            time_s=np.concatenate(times),
            score=score.astype(np.int64),
            freeze=freeze != 0,
            cue=cue != 0,
            restart=np.concatenate(restarts),
            step_s=self.kernel.hop / self.model.detector.inputs.rate_hz,
            state=state.astype(np.int64) if names else None,
            state_names=names,
        )

    def _pieces(self, counts: Counts) -> Iterator[tuple[int, int, Rows]]:
        """Each piece's first sample, its length, and its decisions."""
        state = self._fresh
        for first in range(0, len(counts), self._piece_rows):
            piece = counts[first : first + self._piece_rows]
            # One more for a hop that began in the last piece, and one so that the room never ends.
            cells = len(state) + (len(piece) // self.kernel.hop + 2) * len(OUTPUTS)
            given = np.concatenate([state, piece.ravel()], dtype=np.int16)
            state, rows = np.split(self._host.call("stream_run", given, cells, 1), [len(state)])
            state = state[:, 0]
            yield first, len(piece), rows.reshape(-1, len(OUTPUTS))

    def _fresh_state(self) -> Rows:
        cells = 1 << 12
        while len(state := self._host.call("stream_start", np.zeros(1), cells, 1)) == cells:
            cells *= 16
        return state[:, 0]
