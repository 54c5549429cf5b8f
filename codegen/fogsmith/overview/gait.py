"""Stride length and cadence, from the walking outside the episodes."""

from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.odometer.measure import measure, measuring_inputs
from fogsmith.overview.periods import bridged, lasting, total_s
from fogsmith.progress import counted
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.recording import Recording

ALL_S, EACH_HOUR_S = 1200.0, 60.0
"""Up to so much walking is measured whole. Of more, each hour gives at least its longest minute."""
_SHORTEST_S = 4.0
# The odometer finds its bearings in the stance before the first stride.
_LEAD_S = 2.0
_REFITTED_S = 30.0
NO_STRIDES = np.empty((0, 3))


def strides(recording: Recording, walking: Floats, worn: Floats, hours_s: Floats) -> Floats | None:
    """A row per stride: its time, its length in metres, and its steps a minute.

    None without a gyroscope on the shank or the foot. `hours_s` are the hours' starts.
    """
    site = next((site for site in ("shank", "foot") if _has_gyro(recording, site)), None)
    if site is None:
        return None
    walking = lasting(walking, _SHORTEST_S)
    if total_s(walking) > ALL_S:
        budget_s = max(ALL_S / len(hours_s), EACH_HOUR_S)
        hours = (intersect(walking, np.array([[start, start + 3600]])) for start in hours_s)
        walking = np.concatenate([_longest(hour, budget_s) for hour in hours])
    # Each time that the sensor is strapped on, it sits another way.
    wearing = np.searchsorted(bridged(worn, _REFITTED_S)[:, 0], walking[:, 0], side="right")
    found = [NO_STRIDES]
    for each in counted(np.unique(wearing), "measuring strides"):
        found.append(_measured(recording, site, walking[wearing == each]))
    return np.concatenate(found)


def _has_gyro(recording: Recording, site: str) -> bool:
    sensor = recording.find(site)
    return sensor is not None and sensor.channels == ACC + GYRO


def _longest(bouts: Floats, budget_s: float) -> Floats:
    """The longest bouts, of which the last is cut to fit the budget."""
    bouts = bouts[np.argsort(bouts[:, 0] - bouts[:, 1], kind="stable")]
    lengths_s = bouts[:, 1] - bouts[:, 0]
    left_s = budget_s - (np.cumsum(lengths_s) - lengths_s)
    kept = np.column_stack([bouts[:, 0], bouts[:, 0] + np.minimum(lengths_s, left_s)])
    return union(lasting(kept, _SHORTEST_S))


def _measured(recording: Recording, site: str, bouts: Floats) -> Floats:
    spans = intersect(union(bouts + np.array([-_LEAD_S, _LEAD_S])), recording.spans)
    found = measure(replace(recording, spans=spans), measuring_inputs(recording, site))
    middle_s = (found.start_s + found.end_s) / 2
    inside = np.searchsorted(bouts.ravel(), middle_s, side="right") % 2 == 1
    return np.asarray(np.column_stack([middle_s, found.length_m, 120 * found.cadence_hz])[inside])
