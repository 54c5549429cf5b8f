"""A model as its flashed image, on an emulated board."""

import re
from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Counts, Ints
from fogsmith.detection.decisions import Decisions
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.sampling import AXES, sampling_for
from fogsmith.flashlog.faults import describe_fault
from fogsmith.flashlog.uf2 import read_uf2
from fogsmith.model.model import Model
from fogsmith.recordings.counts import Segment
from fogsmith_sim.boards.flash import Flash
from fogsmith_sim.boards.run import flashed, run_board
from fogsmith_sim.boards.setup import Conditions, Signal, Wiring
from fogsmith_sim.boards.trace import Trace
from fogsmith_sim.errors import RunError

_DECISION = re.compile(r"D,(\d+),(-?\d+),([01]),([01]),(\d+)")


class EmulatedBoard:
    """Raises RunError when the firmware does not do what it should."""

    def __init__(self, model: Model, board: Board, uf2: bytes, name: str) -> None:
        described = board.description
        self.model = model
        self.wiring = Wiring(
            mcu=described.mcu.chip,
            imu=described.imu.chip,
            imu_address=described.imu.address,
            pins=board.pins,
            hold_low=board.hold_low,
            crystal_32khz=described.mcu.crystal_32khz,
            image=board.image,
            diary=board.diary,
        )
        self.image = flashed(read_uf2(uf2, name, board.mcu.uf2_family), self.wiring)
        self.flash = Flash(board.diary)
        self._sampling = sampling_for(model.detector.inputs, board)

    def run(self, counts: Counts, conditions: Conditions | None = None) -> Trace:
        """From power-on to the last sample. The diary is kept from one run to the next."""
        sampling = self._sampling
        axes = np.zeros((len(counts), len(AXES)), dtype=np.int16)
        axes[:, sampling.axes] = counts
        signal = Signal(sampling.rate_hz, sampling.acc_range_g, sampling.gyro_range_dps, axes)
        return run_board(self.wiring, self.image, signal, self.flash, conditions)

    def decisions(self, segments: Sequence[Segment], step_s: float) -> Decisions:
        """The board is switched off and on between segments."""
        blocks = [self.frames(segment.counts) for segment in segments]
        pairs = zip(segments, blocks, strict=True)
        _, score, freeze, cue, state = np.concatenate(blocks).T
        names = self.model.detector.classifier.state_names
        return Decisions(
            time_s=np.concatenate([segment.time_s[rows[:, 0]] for segment, rows in pairs]),
            score=score,
            freeze=freeze != 0,
            cue=cue != 0,
            restart=np.concatenate([np.arange(len(rows)) == 0 for rows in blocks]),
            step_s=step_s,
            state=state if names else None,
            state_names=names,
        )

    def frames(self, counts: Counts) -> Ints:
        """A row per decision: its last sample's index, score, freeze, the trigger pin, state."""
        trace = self.run(counts)
        self._check_start(trace)
        _check_rhythm(trace)
        rows = []
        for line in trace.lines[2:]:
            fields = _DECISION.fullmatch(line.text)
            if fields is None:
                raise RunError(f"{_meaning(line.text)}, {line.time_s:.2f} s after power-on")
            samples, score, freeze, cue, state = map(int, fields.groups())
            if trace.is_high("trigger", line.time_s) != cue:
                raise RunError(f"the trigger pin and the UART disagree at sample {samples}")
            if samples <= len(counts):
                rows.append((samples - 1, score, freeze, cue, state))
        return np.array(rows, dtype=np.int64).reshape(-1, 5)

    def _check_start(self, trace: Trace) -> None:
        texts = [line.text for line in trace.lines[:2]]
        if len(texts) < 2:
            raise RunError("the firmware did not start")
        if texts[1] != "S":
            raise RunError(_meaning(texts[1]))
        if texts[0].split(",")[2:3] != [self.model.identity]:
            raise RunError(f"the image is not of model {self.model.identity}: it says {texts[0]}")


def _meaning(text: str) -> str:
    if text.startswith("F,") and text[2:].isdecimal():
        return f"the firmware reports fault {text[2:]}: {describe_fault(int(text[2:]))}"
    return "the firmware restarted" if text.startswith("B,") else f"the firmware sent {text!r}"


def _check_rhythm(trace: Trace) -> None:
    """The cue pin beats only while the trigger pin is high, and starts as soon as that rises."""
    beats = trace.pulses("cue")
    for start_s, end_s in beats:
        if not trace.is_high("trigger", start_s) or not trace.is_high("trigger", end_s - 1e-7):
            raise RunError(f"the cue pin is high without a cue, {start_s:.2f} s after power-on")
    starts_s = np.array([*(start_s for start_s, _ in beats), np.inf])
    for start_s, _ in trace.pulses("trigger"):
        if starts_s[np.searchsorted(starts_s, start_s)] > start_s + 0.005:
            raise RunError(f"the cue pin misses a cue, {start_s:.2f} s after power-on")
