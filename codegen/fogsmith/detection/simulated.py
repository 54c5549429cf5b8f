"""What a run on an emulated board gave."""

from dataclasses import dataclass

import msgspec
from msgspec import Struct

from fogsmith.detection.decisions import Decisions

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
