"""The `moore` method on De Souza's patients, from the compiled C.

Each threshold comes from the patient's standing trial alone, and is tested on the turning trials.
"""

from argparse import ArgumentParser

import numpy as np
from mocap import data_folder

from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.measures import mcc
from fogsmith.recordings.read import read_recording
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one patient only")
    patients = 1 if parser.parse_args().quick else None
    folder = data_folder() / "desouza"
    thresholds, counts = [], []
    for standing in sorted(folder.glob("SUB*_standing.txt"))[:patients]:
        trained = train_detector([read_recording(standing)], Job(method="moore"))
        compiled = Compiled.scoring(trained.detector)
        thresholds.append(2 ** (trained.thresholds[2] / 1024))
        counts.append(np.zeros(4))
        for path in folder.glob(standing.name.replace("standing", "[0-9]")):
            turning = read_recording(path)
            decisions = compiled.decisions(turning)
            said = decisions.score > trained.thresholds[2]
            counts[-1] += np.bincount(2 * turning.frozen_at(decisions.time_s) + said, minlength=4)
    tn, fp, fn, tp = np.array(counts).T
    both = (tp + fn > 0) & (tn + fp > 0)
    least, middle, most = np.quantile(thresholds, [0, 0.5, 1])
    print(f"{len(counts)} patients: median threshold {middle:.1f}, from {least:.1f} to {most:.1f}")
    print(f"Pooled sensitivity: {tp.sum() / (tp + fn).sum():.0%}")
    print(f"Pooled specificity: {tn.sum() / (tn + fp).sum():.0%}")
    print(f"Median MCC of {both.sum()} who froze: {np.median(mcc(tp, fp, tn, fn)[both]):.2f}")


if __name__ == "__main__":
    main()
