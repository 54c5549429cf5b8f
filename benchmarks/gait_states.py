"""The `gait-states` method from the compiled C: the paper's errors on simulated patients, the
perceptron on motion-capture strides, and freezes on O'Day's workbooks.

Exits with 1 when a simulated error is above the paper's.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from mocap import data_folder, walks
from msgspec import structs

from fogsmith.arrays import Floats
from fogsmith.detection.compiled import Compiled
from fogsmith.emit.kernel import settings_of
from fogsmith.evaluation.measures import auroc
from fogsmith.methods.gait_states.labels import error_counts
from fogsmith.methods.gait_states.training import fit
from fogsmith.model import gait_rules as rules
from fogsmith.model.detector import Detector
from fogsmith.model.gait_rules import STATES, WALKING
from fogsmith.odometer.training import mounting_of
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.simulated import session_recording, simulated_recording
from fogsmith.training.job import Job
from fogsmith_sim.patient import simulate

OWN = Job(method="gait-states")
OTHERS = replace(OWN, personal=False)
# Table II of Djurić-Jovičić et al. (2010), in the order of STATES, then steps not detected.
PAPER_PERCENT = (4, 5, 6, 3.2, 16, 11, 0.8)
FIRST_TEST_SEED = 1000


def errors_percent(
    detector: Detector, seed: int, from_s: float = 0, until_s: float = 600
) -> Floats:
    """For each state, then of the true steps that were not detected."""
    session = simulate(seed, until_s)
    recording = session_recording(session, "simulated").crop(from_s, until_s)
    compiled = Compiled.scoring(detector)
    rows = compiled.features(recording)
    steps = rows.values[:, rules.STEP_AGE] == 0
    landed_s = (rows.time_s - rows.values[:, rules.STEP_LAG] / detector.inputs.rate_hz)[steps]
    wrong, total = error_counts(compiled, recording).T
    missed = [
        not np.any((landed_s > stride.start_s) & (landed_s <= stride.end_s))
        for stride in session.legs["right"].strides
        if from_s + 1 < stride.start_s and stride.end_s < until_s - 1
    ]
    return 100 * np.array([*(wrong / total), np.mean(missed)])


def own_detector(seed: int) -> Detector:
    return fit([simulated_recording(seed, 1200).crop(0, 600)], OWN).detector


def remounted(detector: Detector, recording: Recording) -> Compiled:
    """With this recording's mounting, which is found without labels."""
    mounting = mounting_of([recording], detector.inputs)
    settings = structs.replace(settings_of(detector), mounting=mounting)
    return Compiled.scoring(Detector.of(OWN.method, detector.inputs, settings, detector.classifier))


def on_simulated_patients(general: Detector, patients: int) -> bool:
    seeds = range(FIRST_TEST_SEED, FIRST_TEST_SEED + patients)
    others = np.array([errors_percent(general, seed) for seed in seeds])
    own = np.array([errors_percent(own_detector(seed), seed, 600, 1200) for seed in seeds])
    print(f"SIMULATED patients ({patients}): mean error in percent, and its range")
    print(
        "| State | Paper | Trained on others | Trained on own earlier time |\n" + "|---" * 4 + "|"
    )
    for index, name in enumerate((*STATES, "step not detected")):
        cells = [
            f"{e.mean():.1f} ({e.min():.1f} to {e.max():.1f})"
            for e in (others.T[index], own.T[index])
        ]
        print(f"| {name} | {PAPER_PERCENT[index]} | {' | '.join(cells)} |")
    return bool(np.all(np.maximum(others.mean(axis=0), own.mean(axis=0)) <= PAPER_PERCENT))


def on_mocap_strides(name: str, trained: Detector) -> None:
    """The foot stands in for the thigh, which plays no part in judging a step."""
    verdicts, regular = [], []
    for walk in (walk for walk in walks() if walk.site == "foot"):
        foot = walk.recording.sensor("foot")
        recording = replace(walk.recording, sensors={"foot": foot, "thigh": foot})
        compiled = remounted(trained, recording)
        rows, said = compiled.features(recording), compiled.decisions(recording).state
        assert said is not None
        steps = np.flatnonzero(rows.values[:, rules.STEP_AGE] == 0)
        after = np.searchsorted(rows.time_s[steps], walk.middle_s)
        judged = (after < len(steps)) & (walk.middle_s > rows.time_s[0])
        verdicts += list(said[steps[after[judged]]] == WALKING)
        regular += list(walk.length_m[judged] > 0.7)
    said_regular, long = np.array(verdicts), np.array(regular)
    print(
        f"| {name} | {said_regular[long].sum()} of {long.sum()} "
        f"| {(~said_regular[~long]).sum()} of {(~long).sum()} |"
    )


def on_workbooks(recordings: Sequence[Recording]) -> None:
    print("\nO'Day's workbooks, each tested on a model of the other patients")
    print("| Walk | Frozen | Sensitivity | Specificity | AUROC |\n" + "|---" * 5 + "|")
    parts = {}
    for recording in recordings:
        others = [r for r in recordings if r.patient != recording.patient]
        decisions = remounted(fit(others, OTHERS).detector, recording).decisions(recording)
        parts[recording.name] = (decisions.score, recording.frozen_at(decisions.time_s))
    parts["all"] = (
        np.concatenate([score for score, _ in parts.values()]),
        np.concatenate([frozen for _, frozen in parts.values()]),
    )
    for name, (score, frozen) in parts.items():
        area = auroc(score, frozen)
        caught = f"{np.mean(score[frozen] > 0):.0%}" if frozen.any() else "-"
        print(
            f"| {name} | {frozen.mean():.0%} | {caught} | {np.mean(score[~frozen] <= 0):.0%} "
            f"| {'-' if area is None else f'{area:.2f}'} |"
        )


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one simulated patient only")
    quick = parser.parse_args().quick
    if quick:
        # The paper's figures are means over patients, so one patient gives no verdict.
        detector = fit([simulated_recording(1, 180)], OWN).detector
        print("SIMULATED, in percent:", errors_percent(detector, FIRST_TEST_SEED, 0, 300).round(1))
        return 0
    general = fit([simulated_recording(seed) for seed in range(10)], OTHERS).detector
    met = on_simulated_patients(general, 20)
    workbooks = [
        read_recording(p) for p in sorted((data_folder() / "oday_original").glob("*.xlsx"))
    ]
    print("\nThe perceptron on healthy adults' motion-capture strides")
    print("| Trained on | Over 0.7 m, called regular | Shorter, called irregular |\n|---|---|---|")
    on_mocap_strides("simulated patients", general)
    on_mocap_strides("O'Day's workbooks", fit(workbooks, OTHERS).detector)
    on_workbooks(workbooks)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
