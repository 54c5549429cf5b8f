"""The `gait-states` method from the compiled C: the paper's errors on simulated patients, with
each definition of energy and displacement, and the perceptron on motion-capture strides.

Exits with 1 when a simulated error of the default is above the paper's.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from mocap import data_folder, walks
from msgspec import structs

from fogsmith.arrays import Floats
from fogsmith.detection.compiled import Compiled
from fogsmith.emit.kernel import settings_of
from fogsmith.methods.gait_states.labels import error_counts
from fogsmith.model import gait_rules as rules
from fogsmith.model.detector import Detector
from fogsmith.model.gait_rules import STATES, WALKING
from fogsmith.odometer.training import calibration_of
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.simulated import session_recording, simulated_recording
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector
from fogsmith_sim.patient import Session, simulate

OWN = Job(method="gait-states")
OTHERS = replace(OWN, personal=False)
# Table II of Djurić-Jovičić et al. (2010), in the order of STATES, then steps not detected.
PAPER_PERCENT = (4, 5, 6, 3.2, 16, 11, 0.8)
FIRST_TEST_SEED = 1000
HALF_S = 600
DEFINITIONS: dict[str, dict[str, str]] = {
    "ours": {},
    "paper's energy": {"energy": "paper"},
    "paper's energy and displacement": {"displacement": "paper"},
}


def errors_percent(detector: Detector, session: Session, recording: Recording) -> Floats:
    """For each state, then of the true steps that were not detected."""
    compiled = Compiled.scoring(detector)
    rows = compiled.features(recording)
    steps = rows.values[:, rules.STEP_AGE] == 0
    landed_s = (rows.time_s - rows.values[:, rules.STEP_LAG] / detector.inputs.rate_hz)[steps]
    wrong, total = error_counts(compiled, recording).T
    ((from_s, until_s),) = recording.spans
    missed = [
        not np.any((landed_s > stride.start_s) & (landed_s <= stride.end_s))
        for stride in session.legs["right"].strides
        if from_s + 1 < stride.start_s and stride.end_s < until_s - 1
    ]
    return 100 * np.array([*(wrong / np.maximum(total, 1)), np.mean(missed)])


def remounted(detector: Detector, recordings: Sequence[Recording]) -> Compiled:
    """With these recordings' mounting, which is found without labels."""
    found, settings = calibration_of(recordings, detector.inputs), settings_of(detector)
    settings = structs.replace(settings, mounting=found.mounting)
    if settings.forward_axis:
        settings = structs.replace(settings, forward_axis=found.forward_axis)
    return Compiled.scoring(Detector.of(OWN.method, detector.inputs, settings, detector.classifier))


def on_simulated_patients(general: Mapping[str, Detector], patients: int) -> bool:
    """Whether the default's errors are within the paper's."""
    errors: dict[str, list[Floats]] = {name: [] for name in (*general, "ours, own earlier time")}
    for seed in range(FIRST_TEST_SEED, FIRST_TEST_SEED + patients):
        session = simulate(seed, 2 * HALF_S)
        recording = session_recording(session, "simulated")
        later = recording.crop(HALF_S, 2 * HALF_S)
        own = train_detector([recording.crop(0, HALF_S)], OWN).detector
        for found, detector in zip(errors.values(), (*general.values(), own), strict=True):
            found.append(errors_percent(detector, session, later))
    print(f"SIMULATED patients ({patients}): mean error in percent, and the worst patient's")
    print(f"| State | Paper | {' | '.join(errors)} |\n" + "|---" * (2 + len(errors)) + "|")
    tables = {name: np.array(found) for name, found in errors.items()}
    for index, name in enumerate((*STATES, "step not detected")):
        cells = [f"{t[:, index].mean():.1f} ({t[:, index].max():.1f})" for t in tables.values()]
        print(f"| {name} | {PAPER_PERCENT[index]} | {' | '.join(cells)} |")
    ours = [table.mean(axis=0) for name, table in tables.items() if name.startswith("ours")]
    return bool(np.all(np.array(ours) <= PAPER_PERCENT))


def on_mocap_strides(name: str, trained: Detector) -> None:
    """The foot stands in for the thigh, which plays no part in judging a step."""
    verdicts, regular = [], []
    for walk in (walk for walk in walks() if walk.site == "foot"):
        foot = walk.recording.sensor("foot")
        recording = replace(walk.recording, sensors={"foot": foot, "thigh": foot})
        compiled = remounted(trained, [recording])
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


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one simulated patient only")
    quick = parser.parse_args().quick
    if quick:
        # The paper's figures are means over patients, so one patient gives no verdict.
        detector = train_detector([simulated_recording(1, 180)], OWN).detector
        session = simulate(FIRST_TEST_SEED, 300)
        errors = errors_percent(detector, session, session_recording(session, "simulated"))
        print("SIMULATED, in percent:", errors.round(1))
        return 0
    others = [simulated_recording(seed) for seed in range(10)]
    general = {
        name: train_detector(others, replace(OTHERS, options=options)).detector
        for name, options in DEFINITIONS.items()
    }
    met = on_simulated_patients(general, 20)
    workbooks = [
        read_recording(p) for p in sorted((data_folder() / "oday_original").glob("*.xlsx"))
    ]
    print("\nThe perceptron on healthy adults' motion-capture strides")
    print("| Trained on | Over 0.7 m, called regular | Shorter, called irregular |\n|---|---|---|")
    on_mocap_strides("simulated patients", general["ours"])
    on_mocap_strides("O'Day's workbooks", train_detector(workbooks, OTHERS).detector)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
