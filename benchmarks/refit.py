"""How many decisions change when a model is refitted to another IMU, on real patients.

A model is trained for each patient at the default settings. It and its refitted copy then run over
that patient's recordings, and each decision is compared with the copy's nearest in time.
"""

import argparse
import os
from pathlib import Path

import numpy as np

import fogsmith
from fogsmith.arrays import Flags
from fogsmith.recordings.study import study_files
from fogsmith.workflows.retarget import retargeted

METHODS = ("recurrent", "trees", "freeze-index", "stride")
IMUS = {
    "100 Hz, 8 g, 1000 deg/s": (100, 1 / 4096, 1 / 32.8),
    "208 Hz, 16 g, 2000 deg/s": (208, 0.488e-3, 0.07),
}


def agrees(recording: fogsmith.Recording, model: fogsmith.Model, other: fogsmith.Model) -> Flags:
    old, new = (fogsmith.detect(recording, model=each) for each in (model, other))
    return np.asarray((np.interp(old.time_s, new.time_s, new.freeze) > 0.5) == old.freeze)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one method and one patient")
    limit = 1 if parser.parse_args().quick else None
    study = study_files(Path(os.environ["FOGSMITH_DATA"], "oday"))
    patients = [list(map(fogsmith.read_recording, files)) for files in [*study.values()][:limit]]
    print(f"{len(patients)} patients\n")
    print("| Method | Refitted to | Decisions that agree | Worst patient |\n|---|---|--:|--:|")
    for method in METHODS[:limit]:
        models = [fogsmith.train(recordings, method=method) for recordings in patients]
        for name, imu in IMUS.items():
            each = [
                np.concatenate([agrees(r, model, retargeted(model, *imu)) for r in recordings])
                for model, recordings in zip(models, patients, strict=True)
            ]
            pooled, worst = np.concatenate(each).mean(), min(map(np.mean, each))
            print(f"| `{method}` | {name} | {pooled:.1%} | {worst:.1%} |", flush=True)


if __name__ == "__main__":
    main()
