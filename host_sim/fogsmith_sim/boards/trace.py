"""What was seen on a board's pins."""

import math
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Line:
    time_s: float
    """When its first byte was sent."""
    text: str


@dataclass
class Trace:
    lines: list[Line] = field(default_factory=list)
    edges_s: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    """By a pin's role: when it rose, fell, rose and so on."""
    first_samples: list[int] = field(default_factory=list)
    """For each start of the FIFO, the row of the signal that was its first valid sample."""
    watchdog_resets_s: list[float] = field(default_factory=list)
    origin_s: float = math.inf
    """When the signal's first row was sampled."""
    silent_from_s: float = math.inf
    """When the IMU stopped, if it was set to do so at the signal's end."""
    metered_s: float = 0.0
    """The time from the first start of the IMU's FIFO on, which leaves out the boot."""
    loads_s: dict[str, float] = field(default_factory=dict)
    """For how much of that each load was on."""
    end_s: float = 0.0
    power_cut: bool = False

    def is_high(self, role: str, time_s: float) -> bool:
        return bisect_right(self.edges_s[role], time_s) % 2 == 1

    def pulses(self, role: str) -> list[tuple[float, float]]:
        """When the pin was high. A pulse that has not ended lasts to the end of the run."""
        edges = self.edges_s[role]
        return list(zip(edges[::2], [*edges[1::2], self.end_s], strict=False))
