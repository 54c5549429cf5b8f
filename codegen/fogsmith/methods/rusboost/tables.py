"""For `evaluate`: the test cases of Pardoel et al. (2021), table 2, and when the cue comes."""

from collections.abc import Mapping, Sequence
from statistics import fmean

import numpy as np

from fogsmith.arrays import Flags
from fogsmith.detection.sweep import redecide
from fogsmith.evaluation.measures import measures
from fogsmith.evaluation.rejoin import rejoined
from fogsmith.evaluation.result import Table
from fogsmith.evaluation.tally import Scored, tally, total
from fogsmith.methods.rusboost.phases import CASES, Phase, phases
from fogsmith.methods.rusboost.settings import WINDOW_S
from fogsmith.training.trials import Tested

Row = dict[str, str | int | float | None]


def tables(tested: Sequence[Tested]) -> list[Table]:
    patients = _by_patient(tested)
    found = (case_table(patients, WINDOW_S), lead_table(patients), level_table(tested))
    return [table for table in found if table.rows]


def case_table(patients: Mapping[str, Sequence[Scored]], window_s: float) -> Table:
    rows: list[Row] = []
    for patient, parts in patients.items():
        phase = np.concatenate([phases(p.recording, p.decisions.time_s, window_s) for p in parts])
        found = np.concatenate([part.decisions.freeze for part in parts])
        cases = {name: _share(found[np.isin(phase, case)]) for name, case in CASES.items()}
        rows.append(
            {"patient": patient, **cases, "specificity": _share(~found[phase == Phase.NO_FOG])}
        )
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


def level_table(tested: Sequence[Tested]) -> Table:
    rows: list[Row] = []
    for level in range(1, 6):
        patients = _by_patient(tested, level)
        mean = case_table(patients, WINDOW_S).rows[-1]
        cues = measures(total(tally(part) for parts in patients.values() for part in parts))
        rows.append(
            {
                "level": level,
                **{name: mean[name] for name in (*CASES, "specificity")},
                "caught_share": cues.caught_share,
                "false_cues_per_hour": cues.false_cues_per_hour,
                "false_on_share": cues.false_on_share,
            }
        )
    return Table(
        name="levels",
        title="The five levels",
        rows=tuple(rows),
        note="The test cases and specificity are means over those who froze. The rest is pooled.",
    )


def _by_patient(tested: Sequence[Tested], level: int | None = None) -> dict[str, list[Scored]]:
    """As tested, or decided again at another level."""
    parts: dict[str, list[Scored]] = {}
    for trial in tested:
        for part in trial.scored:
            decisions = part.decisions
            if level is not None:
                decisions = redecide(decisions, trial.model.thresholds[level - 1], trial.model.cue)
            parts.setdefault(trial.patient, []).append(Scored(part.recording, decisions))
    return {patient: rejoined(scored) for patient, scored in parts.items()}


def _share(flags: Flags) -> float | None:
    return float(flags.mean()) if len(flags) else None
