"""What a run on an emulated board gave."""

from dataclasses import dataclass

import msgspec
from msgspec import Struct

from fogsmith.detection.charge import draw_of
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.emulated import EmulatedBoard
from fogsmith.detection.pins import fault_lines
from fogsmith.emit.firmware.board import Board
from fogsmith.flashlog.faults import AXIS_STUCK, STORE_FULL

BASIS = "an estimate from an emulator; nothing was measured on hardware"


class RunSummary(Struct, frozen=True):
    board: str
    model_id: str
    duration_s: float
    decisions: int
    cues: int
    """On the pins, so without those that were withheld."""
    cued_share: float
    awake_share: float
    """Of the time from the IMU's start on, as the currents are."""
    average_current_ma: float | None
    """Without the motor. None if the board.toml gives no currents."""
    motor_current_ma: float | None
    current_by_load_ma: dict[str, float] | None
    on_share_by_load: dict[str, float]
    warnings: tuple[str, ...]
    basis: str = BASIS

    def to_json(self) -> str:
        return msgspec.json.format(msgspec.json.encode(self)).decode() + "\n"

    def __str__(self) -> str:
        power = f"The core was awake for {self.awake_share:.2%} of the time"
        if self.average_current_ma is None:
            power += ". The board.toml gives no currents"
        else:
            power += (
                f", and the board drew {self.average_current_ma:.2f} mA, with "
                f"{self.motor_current_ma:.2f} mA more for the motor"
            )
        lines = [
            f"{self.duration_s:.0f} s on an emulated {self.board}: all {self.decisions:,} "
            f"decisions equal the host's. Cues: {self.cues}, {self.cued_share:.1%} of the time.",
            f"{power}. This is {self.basis}.",
            *(f"Warning: {warning}" for warning in self.warnings),
        ]
        return "\n".join(lines)


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulated(Decisions):
    summary: RunSummary


def summary_of(emulated: EmulatedBoard, board: Board, decisions: Decisions) -> RunSummary:
    traces = emulated.traces
    draw = draw_of(traces, board)
    cues_s = [end_s - start_s for trace in traces for start_s, end_s in trace.pulses("trigger")]
    duration_s = sum(min(it.end_s, it.silent_from_s) - it.origin_s for it in traces)
    warnings = []
    if stuck := sum(len(fault_lines(trace, AXIS_STUCK)) for trace in traces):
        warnings.append(
            "the recording has a channel that does not change. The board takes that for a stuck "
            f"sensor, and gives no cue meanwhile (fault {AXIS_STUCK}, times reported: {stuck})"
        )
    if any(fault_lines(trace, STORE_FULL) for trace in traces):
        warnings.append("the recorder's store became full, so the dump lacks the recording's end")
    return RunSummary(
        board=board.name,
        model_id=emulated.model.identity,
        duration_s=duration_s,
        decisions=len(decisions.time_s),
        cues=len(cues_s),
        cued_share=sum(cues_s) / duration_s,
        awake_share=draw.awake_share,
        average_current_ma=draw.without_motor_ma,
        motor_current_ma=draw.currents_ma["motor"] if draw.currents_ma else None,
        current_by_load_ma=draw.currents_ma,
        on_share_by_load=draw.shares,
        warnings=tuple(warnings),
    )
