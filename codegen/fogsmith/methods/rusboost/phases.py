"""Windows labelled around each freeze, as Pardoel et al. (2021) do, and their five test cases."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from statistics import fmean

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.evaluation.result import Table
from fogsmith.evaluation.tally import Scored, tally
from fogsmith.recordings.recording import Recording

PRE_FOG_S = 2.0
_INSTANT_S = 1e-4
Row = dict[str, str | int | float | None]


class Phase(IntEnum):
    NO_FOG = 0
    PRE_FOG = 1
    TRANSITION = 2
    FOG = 3


CASES = {
    "total_fog": (Phase.PRE_FOG, Phase.TRANSITION, Phase.FOG),
    "pre_fog": (Phase.PRE_FOG,),
    "pre_fog_and_transition": (Phase.PRE_FOG, Phase.TRANSITION),
    "transition": (Phase.TRANSITION,),
    "fog": (Phase.FOG,),
}


def phases(recording: Recording, end_s: Floats, window_s: float) -> Ints:
    """The Phase of the window that ends at each time.

    A window with any time that is neither frozen nor just before a freeze is No-FOG.
    """
    episodes = recording.episodes
    if episodes is None or not len(episodes):
        return np.zeros(len(end_s), dtype=np.int64)
    onsets, ends = episodes.T
    span_starts = recording.spans[np.searchsorted(recording.spans[:, 0], onsets, "right") - 1, 0]
    warned = np.max([onsets - PRE_FOG_S, span_starts, np.r_[-np.inf, ends[:-1]]], axis=0)

    def inside_s(starts: Floats) -> Floats:
        edges = np.column_stack([starts, ends]).ravel()
        so_far = np.repeat(np.r_[0, np.cumsum(ends - starts)], 2)[1:-1]
        before_s = np.interp(end_s - window_s, edges, so_far)
        return np.asarray(np.interp(end_s, edges, so_far) - before_s)

    frozen_s, whole_s = inside_s(onsets), window_s - _INSTANT_S
    return np.select(
        [inside_s(warned) < whole_s, frozen_s < _INSTANT_S, frozen_s < whole_s],
        [Phase.NO_FOG, Phase.PRE_FOG, Phase.TRANSITION],
        Phase.FOG,
    )


def case_table(patients: Mapping[str, Sequence[Scored]], window_s: float) -> Table:
    rows: list[Row] = []
    for patient, parts in patients.items():
        phase = np.concatenate([phases(p.recording, p.decisions.time_s, window_s) for p in parts])
        found = np.concatenate([part.decisions.freeze for part in parts])
        cases = {name: _share(found[np.isin(phase, case)]) for name, case in CASES.items()}
        rows.append({"patient": patient, **cases, "specificity": _share(~found[phase == 0])})
    freezers = [row for row in rows if row["total_fog"] is not None]
    mean: Row = {"patient": "mean of freezers"}
    for key in (*CASES, "specificity"):
        known = [value for row in freezers if isinstance(value := row[key], float)]
        mean[key] = fmean(known) if known else None
    return Table(
        name="test_cases",
        title="Sensitivity in the five test cases of Pardoel et al.",
        rows=(*rows, mean),
        note="Shares of 1 s windows. Pre-FOG lies within the 2 s before onset, a transition holds "
        "the onset, and Total-FOG is either or FOG. Specificity is on all other windows.",
    )


def lead_table(patients: Mapping[str, Sequence[Scored]]) -> Table:
    """Has no row for a patient whose labels are too coarse to time a cue by."""
    groups = [*patients.items(), ("all", [part for parts in patients.values() for part in parts])]
    rows: list[Row] = []
    for patient, parts in groups:
        outcomes = [tally(part) for part in parts]
        latency_s = np.array([each for outcome in outcomes for each in outcome.latencies_s])
        already_on = sum(outcome.already_on for outcome in outcomes)
        if len(latency_s) or already_on:
            rows.append(
                {
                    "patient": patient,
                    "already_on": already_on,
                    "before_onset": int(np.sum(latency_s < 0)),
                    "within_1_s": int(np.sum((latency_s >= 0) & (latency_s <= 1))),
                    "later": int(np.sum(latency_s > 1)),
                    "missed": sum(outcome.episodes - outcome.caught for outcome in outcomes),
                    "median_s": float(np.median(latency_s)) if len(latency_s) else None,
                }
            )
    return Table(
        name="cue_timing",
        title="When the cue comes",
        rows=tuple(rows),
        note="Counts of episodes. The median is from onset to cue, negative where the cue came "
        "first, without the episodes whose cue was already on 2 s before onset.",
    )


def _share(flags: Flags) -> float | None:
    return float(flags.mean()) if len(flags) else None
