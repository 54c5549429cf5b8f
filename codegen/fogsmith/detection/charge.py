"""The charge that an emulated board drew, from its loads' times and its board.toml's currents."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from fogsmith.assets import BOARDS
from fogsmith.emit.firmware.board import Board, board_names, load_board
from fogsmith.emit.firmware.description import CurrentTable
from fogsmith_sim.boards.trace import Trace


@dataclass(frozen=True)
class Draw:
    """Averages over some runs, without their boots. An estimate from an emulator."""

    shares: dict[str, float]
    """For what part of the time each load was on."""
    currents_ma: dict[str, float] | None
    """By load. None if the board.toml gives no currents."""

    @property
    def awake_share(self) -> float:
        return self.shares.get("core", 0.0) + self.shares.get("core_with_dcdc", 0.0)

    @property
    def without_motor_ma(self) -> float | None:
        if self.currents_ma is None:
            return None
        return sum(ma for load, ma in self.currents_ma.items() if load != "motor")


def draw_of(traces: Sequence[Trace], board: Board) -> Draw:
    totals_s: dict[str, float] = defaultdict(float)
    for trace in traces:
        for load, seconds in {"base": trace.metered_s, **trace.loads_s}.items():
            totals_s[load] += seconds
    shares = {load: seconds / totals_s["base"] for load, seconds in totals_s.items()}
    table = currents_of(board)
    if table is None:
        return Draw(shares, None)
    given = msgspec.structs.asdict(table)
    given["core_with_dcdc"] = table.core_with_dcdc or table.core
    currents = {load: it.ma * shares.get(load, 0.0) for load, it in given.items() if it}
    return Draw(shares, currents)


def currents_of(board: Board) -> CurrentTable | None:
    """A folder that was built before boards had currents takes those of its supplied board."""
    if board.description.current is None and board.name in board_names():
        return load_board(BOARDS / board.name).description.current
    return board.description.current
