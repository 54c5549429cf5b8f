"""The `gait-states` method on O'Day's patients, from the compiled C: with each definition of
energy and displacement, and with thresholds from other patients or from the patient's own walks."""

from argparse import ArgumentParser
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from gait_states import DEFINITIONS, remounted
from mocap import data_folder

from fogsmith.detection.compiled import Compiled
from fogsmith.errors import NothingToLearnError
from fogsmith.evaluation.measures import auroc, measures, pooled
from fogsmith.evaluation.splits import time_blocks, without
from fogsmith.evaluation.tally import Scored, tally, total
from fogsmith.model import gait_rules as rules
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.study import study_files
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector

Study = Mapping[str, Sequence[Recording]]
OTHERS, OWN, SEEN = "other patients", "own other time", "the tested time itself"
FOLDS = 3


def read_study(name: str) -> Study:
    """Where there is no thigh sensor, the shank's stands in."""

    def read(recording: Recording) -> Recording:
        thigh = recording.find("thigh") or recording.sensor("shank")
        return replace(recording, sensors={"foot": recording.sensor("foot"), "thigh": thigh})

    files = study_files(data_folder() / name)
    return {patient: [read(read_recording(path)) for path in files[patient]] for patient in files}


def tested(study: Study, patient: str, source: str, options: Mapping[str, str]) -> Iterator[Scored]:
    own, job = list(study[patient]), Job(method="gait-states", options=options)
    if source == OTHERS:
        others = [r for name in study if name != patient for r in study[name]]
        compiled = remounted(train_detector(others, replace(job, personal=False)).detector, own)
        yield from (Scored(r, compiled.decisions(r)) for r in own)
        return
    trials = [(own, own)]
    if source == OWN:
        # A patient's walks are from visits months apart, so each fold takes every third walk.
        folds = [own[first::FOLDS] for first in range(FOLDS)]
        if len(own) < FOLDS:
            folds = time_blocks(own, FOLDS, balanced=True)
        trials = [(without(folds, fold), fold) for fold in folds]
    try:
        detectors = [train_detector(training, job).detector for training, _ in trials]
    except NothingToLearnError:
        return
    for detector, (_, test) in zip(detectors, trials, strict=True):
        compiled = Compiled.scoring(detector)
        yield from (Scored(r, compiled.decisions(r)) for r in test)


def show(names: Sequence[str], scored: Sequence[Scored]) -> None:
    found, area = measures(total(map(tally, scored))), auroc(*pooled(scored))
    said = np.concatenate([np.asarray(part.decisions.state)[part.frozen] for part in scored])
    at_rest = np.isin(said, (rules.STANDING, rules.AKINESIA, rules.FESTINATION))
    shares = (found.sensitivity, found.specificity, at_rest.mean(), np.mean(said == rules.WALKING))
    cells = [*(f"{share:.0%}" for share in shares), f"{found.mcc:.2f}", f"{area:.2f}"]
    print(f"| {' | '.join([*names, *cells])} |", flush=True)


def show_stride_lengths(study: Study) -> None:
    print("\n| Patient | Median stride in a freeze, m | Outside |\n|---|--:|--:|")
    for patient, own in study.items():
        compiled = Compiled.scoring(train_detector(own, Job(method="gait-states")).detector)
        rows = [compiled.features(recording) for recording in own]
        unit = compiled.kernel.features[rules.STEP_LENGTH].unit
        length_m = np.concatenate([part.values[:, rules.STEP_LENGTH] for part in rows]) * unit
        frozen = np.concatenate([part.frozen for part in rows])
        inside, outside = np.median(length_m[frozen]), np.median(length_m[~frozen])
        print(f"| {patient} | {inside:.2f} | {outside:.2f} |")


def compare(study: Study, sources: Sequence[str], definitions: Sequence[str]) -> None:
    print(
        "| Definitions | Learnt from | Patient | Sensitivity | Specificity | Frozen, foot at rest "
        "| Frozen, called walking | MCC | AUROC |\n" + "|---" * 9 + "|"
    )
    for name in definitions:
        for source in sources:
            parts = {each: list(tested(study, each, source, DEFINITIONS[name])) for each in study}
            parts["all"] = [part for own in parts.values() for part in own]
            for patient, scored in parts.items():
                if scored:
                    show([name, source, patient], scored)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one walk, with nothing held out")
    if parser.parse_args().quick:
        walk = read_recording(min((data_folder() / "oday_original").glob("pt7*.xlsx")))
        compare({"pt7": [walk]}, [SEEN], ["ours"])
        return
    print("The four walks that have a thigh sensor")
    with_thighs = read_study("oday_original")
    compare(with_thighs, [OTHERS, OWN, SEEN], list(DEFINITIONS))
    show_stride_lengths(with_thighs)
    print("\nAll walks, with the shank in place of the thigh")
    compare(read_study("oday"), [OTHERS, OWN], list(DEFINITIONS))


if __name__ == "__main__":
    main()
