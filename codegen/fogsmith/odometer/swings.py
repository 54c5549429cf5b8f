"""Cuts strides from mid-stance to mid-stance with the gyroscope, never looking ahead."""

from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.odometer import settings as spec

# Quantised signals tie often, and a tie must not hang on the last bit of a float.
TIE = 1e-7


@dataclass(frozen=True)
class Swing:
    """Times are sample numbers."""

    lifted: int
    """When the rotation grew large enough to count."""
    landed: int
    samples: int
    angle_deg: float


@dataclass(frozen=True)
class Cut:
    start: int
    end: int
    known: int
    """When the end was settled."""
    swing: Swing


def runs(flags: Flags) -> list[list[int]]:
    """The first and one past the last index of each stretch that is true."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(edges.reshape(-1, 2).tolist())


def pitch_dps(gyro_dps: Floats, mounting: spec.Mounting) -> Floats:
    return np.asarray(gyro_dps @ mounting.swing_axis / spec.AXIS_UNIT)


def find_swings(pitch: Floats, rate_hz: float) -> list[Swing]:
    """The last one lands at len(pitch) if it is still under way."""
    swings: list[Swing] = []
    for first, stop in runs(pitch > spec.FORWARD_DPS + TIE):
        angle = np.minimum(np.cumsum(pitch[first:stop]) / rate_hz, spec.FULL_SWING_DEG)
        least = np.full(len(angle), spec.LEAST_SWING_DEG)
        if swings:
            last = swings[-1]
            settling = np.arange(first, stop) - last.landed < 2 * last.samples
            least[settling] = max(spec.LEAST_SWING_DEG, last.angle_deg / 8)
        large = np.flatnonzero(angle > least + TIE)
        if len(large):
            samples = min(stop - first, round(spec.LONGEST_SWING_S * rate_hz))
            swings.append(Swing(first + int(large[0]), stop, samples, float(angle[-1])))
    return swings


def cut_strides(gyro_dps: Floats, rate_hz: float, mounting: spec.Mounting) -> list[Cut]:
    """Without those that have no start, or took too long to integrate."""
    pitch = pitch_dps(gyro_dps, mounting)
    calm = round(spec.CALM_S * rate_hz)
    size = np.abs(gyro_dps).sum(axis=1)
    unrest = np.convolve(size, np.full(calm, 1 / calm))[: len(pitch)]
    may_start = pitch <= spec.FORWARD_DPS + TIE
    may_start[: calm - 1] = False
    stale, longest = (round(s * rate_hz) for s in (spec.STALE_START_S, spec.LONGEST_SPAN_S))

    cuts = []
    swings = find_swings(pitch, rate_hz)
    start, started, least = -1, False, spec.FIRST_START_DPS
    free_from: int | None = 0
    for swing, after in zip(swings, [*swings[1:], None], strict=False):
        if free_from is not None:
            for now in (free_from + np.flatnonzero(may_start[free_from : swing.landed])).tolist():
                # The mean lags, so a start also needs the newest sample to be calm.
                level = max(unrest[now], size[now])
                if level < least - TIE or level <= spec.RESTING_DPS + TIE or now - start > stale:
                    start, started, least = now, True, unrest[now]
        opens = swing.landed + (swing.samples + 1) // 2
        known = swing.landed + 14 * swing.samples // 10 + 1
        if after is not None:
            known = min(known, after.lifted)
        if known >= len(pitch):
            break
        if known <= opens:
            # The leg swung again before it settled: both swings are one stride.
            free_from = None
            continue
        stance = unrest[opens:known]
        end = opens + int(np.argmax(stance <= stance.min() + TIE))
        if started and end - start <= longest:
            cuts.append(Cut(start, end, known, swing))
        start, started, least, free_from = end, True, unrest[end], known
    return cuts
