"""For how long each load draws current."""

from collections import defaultdict


class Meter:
    def __init__(self) -> None:
        self._start_s = 0.0
        self._totals_s: dict[str, float] = defaultdict(float)
        self._on_since_s: dict[str, float] = {}

    def restart(self, time_s: float) -> None:
        self._start_s = time_s
        self._totals_s.clear()
        self._on_since_s = dict.fromkeys(self._on_since_s, time_s)

    def switch(self, load: str, on: bool, time_s: float) -> None:
        if on:
            self._on_since_s.setdefault(load, time_s)
        elif load in self._on_since_s:
            self._totals_s[load] += time_s - self._on_since_s.pop(load)

    def add(self, load: str, seconds: float) -> None:
        """For a load that turns itself off."""
        self._totals_s[load] += seconds

    def read(self, time_s: float) -> tuple[float, dict[str, float]]:
        """The time since the start, and each load's part of it."""
        totals_s = dict(self._totals_s)
        for load, since_s in self._on_since_s.items():
            totals_s[load] = totals_s.get(load, 0.0) + time_s - since_s
        return time_s - self._start_s, totals_s
