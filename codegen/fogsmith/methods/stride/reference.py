"""The freezing-of-gait criterion of Sijobert et al. (2014), section II."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fogsmith.arrays import Floats
from fogsmith.methods.stride import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.odometer.reference import Motion, lengths_m
from fogsmith.odometer.swings import cut_strides, find_swings, pitch_dps


def fogc(cadence_hz: Floats, length_m: Floats) -> Floats:
    """The paper's one equation. Short, fast strides take it toward 1."""
    least = spec.LEAST_LENGTH_M
    return cadence_hz * least / (spec.MOST_CADENCE_HZ * (length_m + least))


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """Per hop: FOGC, activity in deg/s, and the last stride's length, cadence, duration and age."""
    rate, mounting = inputs.rate_hz, settings.mounting
    hop = round(rate * settings.step_s)
    now = np.arange(hop - 1, len(samples), hop)
    cuts = cut_strides(samples[:, 3:], rate, mounting)
    # In front stands an empty stride, for the time before the first.
    start, end, known = np.array([(-np.inf,) * 3, *((c.start, c.end, c.known) for c in cuts)]).T
    paused = start[1:] - end[:-1] > round(spec.PAUSE_S * rate)
    duration_s = (end[1:] - np.where(paused, start[1:], end[:-1])) / rate
    cadence_hz = np.append(0, np.minimum(1 / duration_s, spec.MOST_CADENCE_HZ))
    length_m = np.append(0, lengths_m(Motion.of(samples, rate), cuts, mounting))
    last = np.searchsorted(known, now, side="right") - 1

    pitch = pitch_dps(samples[:, 3:], mounting)
    swings = find_swings(pitch, rate)
    lifted, landed = np.array([(-1, -1), *((s.lifted, s.landed) for s in swings)]).T
    overdue = round(spec.OVERDUE_S * rate)
    swing = np.searchsorted(lifted, now, side="right") - 1
    # Strides from before a stall no longer count once the leg swings again.
    restarts = np.append(-1, lifted[1:][lifted[1:] - 1 - landed[:-1] > overdue])
    current = known[last] >= restarts[np.searchsorted(restarts, now, side="right") - 1]
    criterion = np.maximum(
        np.where(current, fogc(cadence_hz, length_m)[last], 0),
        np.where(now - landed[swing] > overdue, spec.STALLED_FOGC, 0),
    )

    stir = np.ptp(pitch[: len(now) * hop].reshape(-1, hop), axis=1)
    recent = sliding_window_view(np.pad(stir, (spec.ACTIVITY_HOPS - 1, 0)), spec.ACTIVITY_HOPS)
    strides = np.column_stack([length_m, cadence_hz, np.append(0, duration_s)])[last]
    return np.column_stack([criterion, recent.min(axis=1), strides, (now - end[last]) / rate])
