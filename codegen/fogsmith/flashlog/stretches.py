"""Records joined into stretches of signal without a gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fogsmith.arrays import Counts, Flags
from fogsmith.flashlog.records import Flag, Record

# Two records' times may disagree with their sample counts by the IMU's error, and by rounding.
_RATE_ERROR = 0.3
_ROUNDING_S = 0.1


@dataclass(frozen=True, eq=False)
class Stretch:
    """Of one take or clip. A fault or a lost record ends it."""

    records: tuple[Record, ...]

    @property
    def head(self) -> Record:
        return self.records[0]

    @cached_property
    def counts(self) -> Counts:
        return np.concatenate([record.counts for record in self.records])

    def flagged(self, flag: Flag) -> Flags:
        """For each sample."""
        flags = [flag in record.flags for record in self.records]
        return np.repeat(flags, [len(record.counts) for record in self.records])


def stretches_of(records: Sequence[Record]) -> list[Stretch]:
    """`records` are in order."""
    groups: list[list[Record]] = []
    for record in records:
        if groups and _follows(groups[-1][-1], record):
            groups[-1].append(record)
        else:
            groups.append([record])
    return [Stretch(tuple(group)) for group in groups]


def _follows(earlier: Record, later: Record) -> bool:
    same = all(getattr(earlier, key) == getattr(later, key) for key in ("number", "kind", "setup"))
    expected_s = len(earlier.counts) / earlier.setup.rate_hz
    error_s = abs(later.time_s - earlier.time_s - expected_s)
    in_time = error_s <= _RATE_ERROR * expected_s + _ROUNDING_S
    return same and later.first == earlier.first + len(earlier.counts) and in_time


def measured_rate_hz(stretches: Sequence[Stretch]) -> float:
    """By the crystal, if the nominal rate would put a sample out of step with a video."""
    nominal_hz = float(stretches[0].head.setup.rate_hz)
    samples = np.array([each.records[-1].first - each.head.first for each in stretches])
    seconds = np.array([each.records[-1].time_s - each.head.time_s for each in stretches])
    if np.abs(samples / nominal_hz - seconds).max() <= _ROUNDING_S or seconds.sum() <= 0:
        return nominal_hz
    return float(samples.sum() / seconds.sum())
