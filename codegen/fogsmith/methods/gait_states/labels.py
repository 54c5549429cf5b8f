"""A gait state for each decision and each step: as labelled, or by rule from freeze labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.detection.compiled import Compiled, FeatureRows
from fogsmith.errors import InputError
from fogsmith.methods.gait_states.settings import WINDOW_HOPS
from fogsmith.model import gait_rules as rules
from fogsmith.odometer.kernel import LENGTH_UNIT_M
from fogsmith.odometer.strides import SHORTEST_M
from fogsmith.recordings.recording import Recording

UNLABELLED = -1
STEPPING = (rules.WALKING, rules.SMALL_STEPS, rules.SHUFFLING)
REGULAR_SHARE = 0.6
"""Of the patient's usual stride, which is the upper quartile of those outside freezes."""

_SYNONYMS = {"regular_steps": "walking", "trembling": "festination", "festinations": "festination"}
_MID_SWING_S = 0.1
_STRIDE_S = 1.5


@dataclass(frozen=True, eq=False)
class GaitLabels:
    states: Ints
    """Of each row of features, or UNLABELLED."""
    step_rows: Ints
    """The rows at which a step was judged."""
    step_states: Ints

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        firsts = np.cumsum([0, *(len(part.states) for part in parts[:-1])])
        return cls(
            np.concatenate([part.states for part in parts]),
            np.concatenate([p.step_rows + first for p, first in zip(parts, firsts, strict=True)]),
            np.concatenate([part.step_states for part in parts]),
        )

    def for_movements(self, features: Ints) -> Self:
        """The same states, with the steps of the paper's displacement. Each is judged a window
        after it ends, and takes the state of the hop before that."""
        rows = np.flatnonzero(features[:, rules.STEP_AGE] == 0)
        return type(self)(self.states, rows, self.states[np.maximum(rows - WINDOW_HOPS - 1, 0)])


@dataclass(frozen=True, eq=False)
class _Steps:
    rows: Ints
    swing_s: Floats
    length_m: Floats
    frozen: Flags
    real: Flags
    """The others are trembles and taps."""

    @classmethod
    def of(cls, recording: Recording, rows: FeatureRows, rate_hz: float) -> Self:
        at = np.flatnonzero(rows.values[:, rules.STEP_AGE] == 0)
        swing_s = rows.time_s[at] - rows.values[at, rules.STEP_LAG] / rate_hz - _MID_SWING_S
        length_m = rows.values[at, rules.STEP_LENGTH] * LENGTH_UNIT_M
        return cls(at, swing_s, length_m, recording.frozen_at(swing_s), length_m >= SHORTEST_M)


def gait_labels(
    recordings: Sequence[Recording], rows: Sequence[FeatureRows], rate_hz: float, *, personal: bool
) -> list[GaitLabels]:
    """The rule looks at all of a patient's recordings: one may hold no ordinary walking."""
    steps = [_Steps.of(*pair, rate_hz) for pair in zip(recordings, rows, strict=True)]
    labels = []
    for recording, part, each in zip(recordings, rows, steps, strict=True):
        if recording.states:
            states, step_states = (_states_at(recording, t) for t in (part.time_s, each.swing_s))
            labels.append(GaitLabels(states, each.rows, step_states))
        else:
            own = [
                i for i, r in enumerate(recordings) if personal or r.patient == recording.patient
            ]
            limits = _limits([rows[i] for i in own], [steps[i] for i in own])
            labels.append(_by_rule(part, each, *limits))
    return labels


def error_counts(compiled: Compiled, recording: Recording) -> Ints:
    """For each state, the wrong and all detections. As in the paper's section III, the states in
    which the foot moves count steps, and the others count time."""
    detector, rows = compiled.model.detector, compiled.features(recording)
    said = compiled.decisions(recording).state
    assert said is not None
    (labels,) = gait_labels([recording], [rows], detector.inputs.rate_hz, personal=True)
    steps = said[labels.step_rows]
    cases = [
        steps[labels.step_states == state] if state in STEPPING else said[labels.states == state]
        for state in range(len(rules.STATES))
    ]
    return np.array([(np.sum(case != state), len(case)) for state, case in enumerate(cases)])


def _states_at(recording: Recording, time_s: Floats) -> Ints:
    states = np.full(len(time_s), UNLABELLED)
    for start_s, end_s, word in recording.states:
        name = "_".join(word.lower().replace("-", " ").split())
        name = _SYNONYMS.get(name, name)
        if name not in rules.STATES:
            raise InputError(
                f"{recording.name}: the state {word!r} at {start_s:.1f} s is not a gait state; "
                f"use {', '.join(rules.STATES)}"
            )
        states[(time_s >= start_s) & (time_s < end_s)] = rules.STATES.index(name)
    return states


def _limits(rows: Sequence[FeatureRows], steps: Sequence[_Steps]) -> tuple[float, float]:
    """The shortest regular stride, and the thigh's energy above which a freeze is a tremble."""
    free_m = np.concatenate([each.length_m[each.real & ~each.frozen] for each in steps])
    thigh = np.concatenate([part.values[part.frozen, rules.THIGH] for part in rows])
    return (
        REGULAR_SHARE * float(np.quantile(free_m, 0.75)) if len(free_m) else np.inf,
        float(np.quantile(thigh, [0.1, 0.9]).mean()) if len(thigh) else np.inf,
    )


def _by_rule(rows: FeatureRows, steps: _Steps, regular_m: float, trembling: float) -> GaitLabels:
    rests = [~rows.frozen, rows.values[:, rules.THIGH] > trembling]
    states = np.select(rests, [rules.STANDING, rules.FESTINATION], rules.AKINESIA)
    kinds = [steps.frozen, steps.length_m >= regular_m]
    step_states = np.select(kinds, [rules.SHUFFLING, rules.WALKING], rules.SMALL_STEPS)[steps.real]
    # Each step lays claim to the time around its swing, and a later step to the overlap.
    for time_s, state in zip(steps.swing_s[steps.real], step_states, strict=True):
        first, stop = np.searchsorted(rows.time_s, time_s + np.array([-0.6, 0.4]) * _STRIDE_S)
        states[first:stop] = state
    return GaitLabels(states, steps.rows[steps.real], step_states)
