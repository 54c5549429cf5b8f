"""The `multimodal` method beside Wang et al.'s median MCC, by five-fold tests within each patient.

Motion alone runs on De Souza's patients. We have no EEG with real freeze labels, so the three-way
comparison is simulated. Exits with 1 when De Souza's figure by epoch is not above the paper's.
"""

import sys
from argparse import ArgumentParser

from mocap import data_folder

import fogsmith
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.workflows.patients import StudySource

PAPER_MCC = {"motion": 0.139, "eeg": 0.127, "both": 0.211}
FIRST_TEST_SEED = 1000


def compared(name: str, study: StudySource, signals: str, split: str = "kfold") -> float:
    """Prints a row, and returns the median MCC as the paper scores it."""
    options = fogsmith.TrainOptions(method_options={"signals": signals})
    result = fogsmith.evaluate(study, method="multimodal", split=split, options=options, jobs=1)
    *patients, median = result.tables[0].rows
    judged = sum(patient.figures.mcc is not None for patient in result.patients)
    print(
        f"| {name} | {signals} | {PAPER_MCC[signals]} "
        f"| {median['mcc']:.3f} ({len(patients)}) | {median['sensitivity']:.0%} "
        f"| {median['specificity']:.0%} | {median['precision']:.0%} "
        f"| {result.median_per_patient.mcc:.3f} ({judged}) "
        f"| {result.median_per_patient.auroc:.2f} |",
        flush=True,
    )
    return float(median["mcc"] or 0)


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one patient, and one split by time")
    quick = parser.parse_args().quick
    folder = data_folder() / "desouza"
    print("Medians over patients, with the number of patients that each rests on")
    print(
        "| Data | Signals | Paper's MCC | By epoch: MCC | Sensitivity | Specificity | Precision "
        "| By decision: MCC | AUROC |"
    )
    print("|---" * 9 + "|")
    if quick:
        compared("De Souza, one patient", {"SUB04": folder / "SUB04_1.txt"}, "motion", "time")
        return 0
    real = compared("De Souza", folder, "motion")
    seeds = range(FIRST_TEST_SEED, FIRST_TEST_SEED + 5)
    simulated = {f"simulated-{seed}": simulated_recording(seed) for seed in seeds}
    for signals in PAPER_MCC:
        compared("SIMULATED", simulated, signals)
    return int(real <= PAPER_MCC["motion"])


if __name__ == "__main__":
    sys.exit(main())
