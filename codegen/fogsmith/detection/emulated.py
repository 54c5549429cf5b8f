"""A model as its flashed image, on an emulated board."""

from collections.abc import Callable, Sequence

import numpy as np

from fogsmith.arrays import Counts, Floats, Ints
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.pins import meaning, reported_rows
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.chips import SECTOR_BYTES
from fogsmith.emit.firmware.sampling import AXES, sampling_for
from fogsmith.flashlog.uf2 import read_uf2
from fogsmith.model.model import Model
from fogsmith.progress import bar
from fogsmith.recordings.counts import Segment
from fogsmith_sim.boards.flash import Flash
from fogsmith_sim.boards.run import flashed, run_board
from fogsmith_sim.boards.setup import Conditions, Signal, Wiring
from fogsmith_sim.boards.trace import Trace
from fogsmith_sim.errors import RunError


class EmulatedBoard:
    """Raises RunError when the firmware does not do what it should.

    Its flash is kept from one run to the next.
    """

    def __init__(
        self, model: Model, board: Board, uf2: bytes, name: str, *, recorder: bool = False
    ) -> None:
        self.model = model
        self.recorder = recorder
        self.wiring = _wiring(board)
        self.image = flashed(read_uf2(uf2, name, board.mcu.uf2_family), self.wiring)
        self.flash = Flash(board.diary)
        """The diary's."""
        self.below, self.above = map(Flash, board.takes)
        """The flash for signal, on each side of the diary."""
        self.traces: list[Trace] = []
        self._sampling = sampling_for(model.detector.inputs, board)
        self._advance: Callable[[float], object] = lambda seconds: None

    def run(self, counts: Counts, conditions: Conditions | None = None) -> Trace:
        """From power-on to the last sample."""
        sampling = self._sampling
        axes = np.zeros((len(counts), len(AXES)), dtype=np.int16)
        axes[:, sampling.axes] = counts
        signal = Signal(sampling.rate_hz, sampling.acc_range_g, sampling.gyro_range_dps, axes)
        self.below.protected = not self.recorder
        flashes = (self.flash, self.below, self.above)
        trace = run_board(self.wiring, self.image, signal, flashes, conditions, self._advance)
        self.traces.append(trace)
        return trace

    def decisions(
        self, segments: Sequence[Segment], step_s: float, presses_s: Floats | None = None
    ) -> Decisions:
        """The board is switched off and on between segments.

        `presses_s` are rows of when the button goes down and up, on the segments' clock.
        """
        with bar("emulating", sum(len(s.counts) / s.rate_hz for s in segments)) as self._advance:
            blocks = [self.frames(each.counts, _within(each, presses_s)) for each in segments]
        self._advance = lambda seconds: None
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

    def frames(self, counts: Counts, presses_s: tuple[tuple[float, float], ...] = ()) -> Ints:
        """A row per decision: its last sample's index, score, freeze, cue and state."""
        trace = self.run(counts, Conditions(presses_s=presses_s, falls_silent=self.recorder))
        self._check_start(trace)
        rate_hz = self._sampling.rate_hz
        return reported_rows(
            trace, counts, rate_hz, recorder=self.recorder, pressed=bool(presses_s)
        )

    def dump(self) -> tuple[int, bytes]:
        """The address and the bytes of the diary, with any signal on either side of it."""
        below = self.below.content if self.below.steps else b""
        used = len(self.above.content.rstrip(b"\xff"))
        above = self.above.content[: used + -used % SECTOR_BYTES]
        return self.flash.region.start - len(below), b"".join((below, self.flash.content, above))

    def _check_start(self, trace: Trace) -> None:
        texts = [line.text for line in trace.lines[:2]]
        if len(texts) < 2:
            raise RunError("the firmware did not start")
        if texts[1] != "S":
            raise RunError(meaning(texts[1]))
        if texts[0].split(",")[2:3] != [self.model.identity]:
            raise RunError(f"the image is not of model {self.model.identity}: it says {texts[0]}")
        if texts[0].startswith("R,") != self.recorder:
            raise RunError(f"the image is {'not ' if self.recorder else ''}a recorder")


def _wiring(board: Board) -> Wiring:
    described = board.description
    return Wiring(
        mcu=described.mcu.chip,
        imu=described.imu.chip,
        imu_address=described.imu.address,
        pins=board.pins,
        hold_low=board.hold_low,
        crystal_32khz=described.mcu.crystal_32khz,
        image=board.image,
        hold_high=board.hold_high,
        led_active_low=described.pins.led_active_low,
        dcdc=described.mcu.dcdc,
        battery_divider=described.battery.divider if described.battery else 1.0,
    )


def _within(segment: Segment, presses_s: Floats | None) -> tuple[tuple[float, float], ...]:
    if presses_s is None:
        return ()
    rows = np.clip(presses_s - segment.start_s, 0, len(segment.counts) / segment.rate_hz)
    return tuple((down, up) for down, up in rows.tolist() if up > down)
