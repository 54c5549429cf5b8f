"""Stride lengths from the compiled C, against motion capture, the foot and the simulated patient.

Exits with 1 when a target is missed.
"""

import sys
from argparse import ArgumentParser
from collections import defaultdict
from dataclasses import replace

import numpy as np
from mocap import data_folder, walks
from scipy.spatial.transform import Rotation

from fogsmith.arrays import Floats
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.odometer.measure import measure
from fogsmith.odometer.strides import Strides
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.simulated import session_recording
from fogsmith.workflows.strides import strides
from fogsmith_sim.patient import simulate

MOST_ERROR = 0.05
MOST_MISSED = 0.01


def found_in(recording: Recording, site: str, rate_hz: float | None = None) -> Strides:
    """As the command finds them; or at a board's rate, with its 8 g and 1000 deg/s."""
    if rate_hz is None:
        return strides(recording, reading=ReadOptions(site=site))
    return measure(recording, Inputs(rate_hz, Imu().channels(site, gyro=True)))


def length_at(found: Strides, time_s: Floats) -> Floats:
    """Of the stride under way at each time. NaN for none, or for one that is already taken."""
    row = np.searchsorted(found.end_s, time_s)
    hit = np.append(found.start_s, np.inf)[row] < time_s
    hit[hit] = np.diff(row[hit], prepend=-1) > 0
    return np.where(hit, np.append(found.length_m, np.nan)[row], np.nan)


def turned(recording: Recording, site: str, rng: np.random.Generator) -> Recording:
    """As if the sensor had been strapped on any other way."""
    sensor = recording.sensor(site)
    turn = np.kron(np.eye(2), Rotation.from_quat(rng.normal(size=4)).as_matrix())
    return replace(recording, sensors={site: replace(sensor, values=sensor.values @ turn)})


def against_mocap(rates_hz: list[float | None], mountings: int) -> bool:
    print("Healthy adults, against motion capture")
    print("| Data | Input | Strides | Missed | Straight | Mean error | Bias |\n" + "|---" * 7 + "|")
    groups = defaultdict(list)
    rng = np.random.default_rng(0)
    for walk in walks():
        cases = [(f"{hz:g} Hz" if hz else "as recorded", walk.recording, hz) for hz in rates_hz]
        cases += [
            ("turned", turned(walk.recording, walk.site, rng), None) for _ in range(mountings)
        ]
        for name, recording, rate_hz in cases:
            length_m = length_at(found_in(recording, walk.site, rate_hz), walk.middle_s)
            error = length_m / walk.length_m - 1
            groups[f"{walk.source}, {walk.site} | {name}"].append((error, walk.straight))
    met = True
    for name, parts in groups.items():
        error, straight = (np.concatenate(column) for column in zip(*parts, strict=True))
        mean, missed = np.nanmean(np.abs(error[straight])), np.isnan(error)
        met &= bool(mean <= MOST_ERROR and missed.mean() < MOST_MISSED)
        print(
            f"| {name} | {len(error)} | {missed.sum()} | {straight.sum()} | {mean:.1%} "
            f"| {np.nanmean(error[straight]):+.1%} |"
        )
    return met


def shank_against_foot() -> None:
    print("\nO'Day's patients: the right shank against the right foot's strides of 10 cm or more")
    print("| Patient | Strides | Not found | Bias | Mean difference | 95% limits | r |")
    print("|---" * 7 + "|")
    pairs = defaultdict(list)
    for path in sorted((data_folder() / "oday").glob("*.csv")):
        recording = read_recording(path)
        foot = found_in(recording, "foot")
        real = foot.length_m >= 0.1
        swing_s = (0.4 * foot.start_s + 0.6 * foot.end_s)[real]
        pair = np.column_stack(
            [length_at(found_in(recording, "shank"), swing_s), foot.length_m[real]]
        )
        pairs[recording.patient].append(100 * pair)
    pairs["all"] = [pair for parts in pairs.values() for pair in parts]
    for patient, parts in pairs.items():
        both = np.vstack(parts)
        shank_cm, foot_cm = both[~np.isnan(both[:, 0])].T
        difference = shank_cm - foot_cm
        low, high = np.percentile(difference, [2.5, 97.5])
        print(
            f"| {patient} | {len(both)} | {1 - len(foot_cm) / len(both):.1%} "
            f"| {difference.mean():+.1f} cm | {np.abs(difference).mean():.1f} cm "
            f"| {low:+.0f} to {high:+.0f} cm | {np.corrcoef(shank_cm, foot_cm)[0, 1]:.3f} |"
        )


def against_simulation(patients: int) -> None:
    print(f"\nSIMULATED patients ({patients})")
    print("| Site | True length | Strides | Missed | Mean error |\n" + "|---" * 5 + "|")
    sessions = [simulate(seed, 300) for seed in range(patients)]
    for site in ("shank", "foot"):
        parts = []
        for session in sessions:
            true = [s for s in session.legs["right"].strides if s.end_s < session.time_s[-1] - 0.5]
            swing_s = np.array([0.45 * s.start_s + 0.55 * s.end_s for s in true])
            found = found_in(session_recording(session, "simulated"), site)
            parts.append(np.column_stack([[s.length_m for s in true], length_at(found, swing_s)]))
        true_cm, found_cm = 100 * np.vstack(parts).T
        for low, high in ((5, 12), (12, 60), (60, 150)):
            error = (found_cm - true_cm)[(true_cm >= low) & (true_cm < high)]
            print(
                f"| {site} | {low} to {high} cm | {len(error)} | {np.isnan(error).mean():.1%} "
                f"| {np.nanmean(np.abs(error)):.1f} cm |"
            )


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="motion capture only, as recorded")
    quick = parser.parse_args().quick
    if quick:
        return 0 if against_mocap([None], 0) else 1
    met = against_mocap([None, 104, 52], 5)
    shank_against_foot()
    against_simulation(10)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
