"""The `stride` method from the compiled C: festination on simulated patients, and lengths against
the float reference on O'Day's patients.

Exits with 1 when a length is more than 1 cm off, or most festinations go unflagged.
"""

import sys
from argparse import ArgumentParser
from collections import defaultdict

import numpy as np
from mocap import data_folder

from fogsmith.arrays import Floats
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.methods.stride import reference
from fogsmith.methods.stride.settings import Settings
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.odometer.training import RATE_HZ, mounting_of
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.simulated import session_recording
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector
from fogsmith_sim.patient import Session, simulate

FIRST_SEED = 1000
TRAINING_S = 600
MOST_DIFFERENCE_M = 0.01
LENGTH = 2
# After a freeze, the criterion stays high until a stride has been measured.
SETTLING_S = 2.0


def warnings_s(compiled: Compiled, session: Session, recording: Recording) -> tuple[Floats, float]:
    """For how long the flag had been up at the end of each held-out festination; and the share of
    walking, turning and small steps that was flagged."""
    decisions = compiled.decisions(recording.crop(TRAINING_S, 2 * TRAINING_S))
    time_s, flagged = decisions.time_s, decisions.freeze.astype(bool)
    ahead_s, ordinary = [], np.zeros(len(time_s), dtype=bool)
    for bout in session.bouts[:-1]:
        inside = (time_s >= bout.start_s) & (time_s < bout.end_s)
        if bout.activity == "festination" and bout.start_s > time_s[0]:
            held = np.logical_and.accumulate(flagged[inside][::-1])[::-1]
            ahead_s.append(bout.end_s - time_s[inside][held].min(initial=bout.end_s))
        elif bout.activity in ("walking", "turning", "small_steps"):
            ordinary |= inside & (time_s > bout.start_s + SETTLING_S)
    return np.array(ahead_s), float(flagged[ordinary].mean())


def festination(patients: int, methods: tuple[str, ...], levels: tuple[int, ...]) -> bool:
    results = defaultdict(list)
    for seed in range(FIRST_SEED, FIRST_SEED + patients):
        session = simulate(seed, 2 * TRAINING_S)
        recording = session_recording(session, "simulated")
        for method in methods:
            fit = train_detector([recording.crop(0, TRAINING_S)], Job(method=method))
            for level in levels:
                model = fit.model("simulated", level)
                results[method, level].append(warnings_s(Compiled(model), session, recording))
    print(f"SIMULATED patients ({patients}): festination that ends in a freeze, on held-out time")
    print("| Method | Level | Flagged before the freeze | Median warning | Other steps flagged |")
    print("|---" * 5 + "|")
    shares = {}
    for (method, level), parts in results.items():
        ahead_s = np.concatenate([ahead_s for ahead_s, _ in parts])
        warned = ahead_s[ahead_s > 0]
        shares[method, level] = len(warned) / len(ahead_s)
        print(
            f"| {method} | {level} | {len(warned)} of {len(ahead_s)} "
            f"| {f'{np.median(warned):.1f} s' if len(warned) else '-'} "
            f"| {np.mean([share for _, share in parts]):.1%} |"
        )
    return shares["stride", 3] > 0.5


def against_reference() -> bool:
    print("\nO'Day's patients: lengths from the C against the float reference")
    print("| Site | Strides | Mean difference | Largest |\n" + "|---" * 4 + "|")
    paths = sorted((data_folder() / "oday").glob("*.csv"))
    recordings = [read_recording(path) for path in paths]
    met = True
    for site in ("shank", "foot"):
        inputs = Inputs(RATE_HZ, Imu().channels(site, gyro=True))
        parts = []
        for recording in recordings:
            settings = Settings(mounting_of([recording], inputs))
            compiled = Compiled.extracting("stride", inputs, settings)
            features = compiled.kernel.features
            for segment in segments_of(recording, inputs):
                got = compiled.frames(segment.counts)[:, LENGTH - len(features)]
                samples = segment.counts * inputs.per_count
                expected = reference.features(samples, inputs, settings)[:, LENGTH]
                new = (np.diff(expected, prepend=0) != 0) | (np.diff(got, prepend=0) != 0)
                parts.append(np.abs(got * features[LENGTH].unit - expected)[new])
        mm = 1000 * np.concatenate(parts)
        print(f"| {site} | {len(mm)} | {mm.mean():.1f} mm | {mm.max():.1f} mm |")
        met &= bool(mm.max() <= 1000 * MOST_DIFFERENCE_M)
    return met


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one simulated patient only")
    quick = parser.parse_args().quick
    if quick:
        return 0 if festination(1, ("stride",), (3,)) else 1
    met = festination(20, ("stride", "freeze-index"), (3, 5)) & against_reference()
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
