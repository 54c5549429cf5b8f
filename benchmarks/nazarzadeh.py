"""Table I of Nazarzadeh et al. (2016) on the first runs of four Daphnet patients, beside the
paper's. fogsmith's reading of the wavelet was chosen on those four, so the other runs test it.

The paper studies features, so those are computed in floating point, one axis at a time. The last
table is of the compiled C. Exits with 1 when a shank FFT figure is over 0.05 from the paper's.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable

import numpy as np
from mocap import data_folder
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal
from sklearn.metrics import roc_auc_score

from fogsmith.arrays import Floats
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.methods.freeze_index import settings as freeze_index
from fogsmith.methods.wavelet import settings as wavelet
from fogsmith.methods.wavelet.reference import haar_details
from fogsmith.model.inputs import ACC, Channel, Inputs
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording

RATE_HZ, WINDOW, HOP = 64, 256, 32
SITES = ("shank", "thigh", "back")
SUBJECTS = {2: "S02R01", 4: "S05R01", 6: "S07R01", 7: "S08R01"}
# The other runs that hold a freeze.
SECOND_RUNS = ("S02R02", "S05R02", "S07R02")
OTHER_PATIENTS = ("S01R02", "S03R02", "S09R01")
# Areas under the ROC curve in percent: a row per subject, and x, y, z of each site.
PAPER_PSD = (
    (91, 85, 87, 69, 89, 95, 85, 89, 84),
    (81, 69, 74, 60, 77, 77, 80, 62, 79),
    (86, 88, 72, 91, 89, 86, 91, 88, 63),
    (70, 76, 60, 72, 69, 71, 59, 51, 67),
)
PAPER_WAVELET = (
    (92, 90, 90, 59, 94, 96, 86, 91, 85),
    (82, 84, 64, 64, 84, 72, 73, 70, 86),
    (88, 93, 64, 90, 90, 87, 94, 91, 57),
    (91, 91, 77, 75, 76, 85, 65, 53, 74),
)
FFT, PLAIN, SHIPPED = "FFT freeze index", "ratio of summed details", "ratio with fogsmith's floors"
GATE_G_RMS = 0.045
"""Bächlin's, below which the patient is standing."""
TOLERANCE = 0.05


def windows(values: Floats) -> Floats:
    return sliding_window_view(values, WINDOW)[::HOP]


def readings(acc_g: Floats) -> dict[str, Floats]:
    """The freeze index, and each way that we found to read the paper's wavelet feature."""
    hz, power = signal.periodogram(windows(acc_g), RATE_HZ)
    slow, fast = (power[:, (hz >= a) & (hz < b)].sum(axis=1) + 1e-12 for a, b in wavelet.BANDS_HZ)
    found = {FFT: fast / slow}
    moving = (slow + fast) * hz[1] > GATE_G_RMS**2
    bands = [signal.butter(5, hz, "bandpass", fs=RATE_HZ, output="sos") for hz in wavelet.BANDS_HZ]
    for phase, apply in (("", signal.sosfilt), (", zero phase", signal.sosfiltfilt)):
        points = [windows(apply(band, acc_g - acc_g[0])) for band in bands]
        levels = [[np.abs(level) + 1e-9 for level in haar_details(each)] for each in points]
        details = [np.hstack(each) for each in levels]
        smooth = [np.abs(each.reshape(len(each), -1, 32).sum(axis=2)) / 32**0.5 for each in points]
        sizes = {
            "summed details": [each.sum(axis=1) for each in details],
            "summed details and approximation": [
                np.hstack(pair).sum(axis=1) for pair in zip(details, smooth, strict=True)
            ],
            "summed level means": [sum(level.mean(axis=1) for level in each) for each in levels],
            "detail energies": [(each**2).sum(axis=1) for each in details],
            "median details": [np.median(each, axis=1) for each in details],
            "largest details": [each.max(axis=1) for each in details],
        }
        found |= {f"ratio of {name}{phase}": b / a for name, (a, b) in sizes.items()}
        slow, fast = sizes["summed details"]
        found[f"freeze band's summed details{phase}"] = fast
        found[f"difference of summed details{phase}"] = fast - slow
        found[f"ratio with a power gate{phase}"] = np.where(moving, fast / slow, 0)
        slow_floor, fast_floor = np.multiply(wavelet.FLOORS_G, details[0].shape[1])
        found[f"{SHIPPED}{phase}"] = (fast + fast_floor) / (slow + slow_floor)
    return found


def inputs_at(site: str) -> Inputs:
    return Inputs(RATE_HZ, tuple(Channel(site, name, 0.001) for name in ACC))


def areas(recording: Recording, sites: Iterable[str]) -> dict[str, list[float]]:
    """For each reading, a figure per site and axis. A window has the label at its centre."""
    found: dict[str, list[float]] = {}
    for site in sites:
        parts = [s for s in segments_of(recording, inputs_at(site)) if len(s.counts) >= WINDOW]
        centres_s = np.concatenate([windows(part.time_s)[:, WINDOW // 2] for part in parts])
        for axis in range(3):
            scores = [readings(part.counts[:, axis].astype(float) * 0.001) for part in parts]
            for name in scores[0]:
                score = np.concatenate([each[name] for each in scores])
                area = roc_auc_score(recording.frozen_at(centres_s), score)
                found.setdefault(name, []).append(area)
    return found


def row(cells: Iterable[object], *, header: bool = False) -> None:
    texts = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells]
    print(f"| {' | '.join(texts)} |")
    if header:
        print("|---" * len(texts) + "|")


def beside(title: str, ours: Floats, paper: Floats) -> None:
    print(f"\n{title}: ours (the paper's)")
    columns = [f"{site} {axis}" for site in SITES for axis in "xyz"]
    row(["Subject", *columns[: ours.shape[1]]], header=True)
    for subject, *pair in zip(SUBJECTS, ours, paper, strict=False):
        row([subject, *(f"{a:.2f} ({b:.2f})" for a, b in zip(*pair, strict=True))])


def compiled_areas(recordings: list[Recording]) -> None:
    print("\nThe compiled C's ungated index, on the shank's vertical")
    row(["Method", "Label at", *(recording.name for recording in recordings)], header=True)
    for method, spec in (("freeze-index", freeze_index), ("wavelet", wavelet)):
        compiled = Compiled.extracting(method, inputs_at("shank"), spec.Settings())
        parts = [(recording, compiled.features(recording)) for recording in recordings]
        for name, back_s in (("the window's centre", 2), ("the decision", 0)):
            cells = [
                roc_auc_score(r.frozen_at(p.time_s - back_s), p.values[:, 0]) for r, p in parts
            ]
            row([f"`{method}`", name, *cells])


def read_runs(runs: Iterable[str]) -> list[Recording]:
    return [read_recording(data_folder() / f"daphnet/{run}.txt") for run in runs]


def on_other_runs(chosen_on: list[dict[str, list[float]]], others: list[Recording]) -> None:
    found = [areas(recording, SITES) for recording in others]
    groups = (chosen_on, found, found[len(SECOND_RUNS) :])
    print("\nMean over runs, sensors and axes")
    row(["Reading", "The four runs", "The six others", "Of those, other patients"], header=True)
    for name in chosen_on[0]:
        row([name, *(f"{np.mean([each[name] for each in group]):.3f}" for group in groups)])


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one subject's shank only")
    quick = parser.parse_args().quick
    count = 1 if quick else None
    runs, sites = list(SUBJECTS.values())[:count], SITES[:count]
    recordings = read_runs(runs)
    found = [areas(recording, sites) for recording in recordings]
    ours = {name: np.array([each[name] for each in found]) for name in found[0]}
    psd, haar = (
        np.array(table)[:count, : 3 * len(sites)] / 100 for table in (PAPER_PSD, PAPER_WAVELET)
    )
    fft = ours.pop(FFT)
    beside(FFT, fft, psd)
    worst = np.abs(fft - psd)[:, :3].max()
    print(f"Furthest on the shank: {worst:.3f}. Anywhere: {np.abs(fft - psd).max():.3f}.")
    closest = min(ours, key=lambda name: np.abs(ours[name] - haar).mean())
    for name in dict.fromkeys((PLAIN, SHIPPED, closest)):
        beside(f"Wavelet, {name}", ours[name], haar)
    print(
        f"\nThe paper's wavelet mean: {haar.mean():.3f}, and {haar[:, :3].mean():.3f} on the shank"
    )
    row(["Reading", "Mean", "Shank mean", "Mean distance", "Within 0.05"], header=True)
    for name, table in ours.items():
        gap = np.abs(table - haar)
        means = (f"{part.mean():.3f}" for part in (table, table[:, :3], gap))
        row([name, *means, f"{(gap <= TOLERANCE).sum()} of {gap.size}"])
    if not quick:
        others = read_runs([*SECOND_RUNS, *OTHER_PATIENTS])
        on_other_runs(found, others)
        recordings += others
    compiled_areas(recordings)
    return int(worst > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
