"""Each board's current and days of battery with the shipped detector, as the emulator estimates."""

import os
import tempfile
from argparse import ArgumentParser
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import fogsmith
from fogsmith.detection.battery import CAPACITY_MAH
from fogsmith.detection.simulated import RunSummary
from fogsmith.training.shipped import shipped_model


@dataclass(frozen=True)
class Part:
    name: str
    pattern: str
    every: int
    """Only every so many of the files are run."""
    hours: float
    """In the stated day."""
    busy_hours: float
    """In a day whose waking hours are all spent as the HuGaDB's minutes are."""


READY_BUZZ_S = 0.2
# The Nano is three times slower to emulate, and its current varies less.
THINNING = {"nano-rp2040-connect": 3}
DAY = (
    Part("Lying", "everyday/dsads/*/a0[34]_right.csv.gz", 3, 8, 8),
    Part("Sitting", "everyday/dsads/*/a01_right.csv.gz", 1, 9, 0),
    Part("Standing", "everyday/dsads/*/a02_right.csv.gz", 1, 2, 0),
    Part("Up and about", "everyday/hugadb/*/various_*_right.csv.gz", 6, 3.75, 15.75),
    Part("Walking", "everyday/hugadb/*/walking_*_right.csv.gz", 3, 1, 0),
    Part("Walking with freezes", "oday/**/*.csv*", 6, 0.25, 0.25),
)


def cue_ma(run: RunSummary) -> float:
    """Without the buzz at start-up, which comes once a file here and once a charge in wear."""
    share = run.on_share_by_load.get("motor", 0.0)
    if not run.cues or not run.motor_current_ma:
        return 0.0
    return run.motor_current_ma * (1 - READY_BUZZ_S / run.duration_s / share)


def measure(folder: Path, paths: list[Path]) -> tuple[float, float, float, float]:
    """Minutes, the share awake, and the mA without the motor and for it."""
    runs = [fogsmith.simulate(folder, path).summary for path in paths]
    seconds = [run.duration_s for run in runs]
    rows = [(run.awake_share, run.average_current_ma, cue_ma(run)) for run in runs]
    awake, board_ma, motor_ma = np.average(np.array(rows, dtype=float), axis=0, weights=seconds)
    return sum(seconds) / 60, awake, board_ma, motor_ma


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one short file, on one board")
    quick = parser.parse_args().quick
    data = Path(os.environ["FOGSMITH_DATA"])
    day = DAY[3:4] if quick else DAY
    for board in fogsmith.boards()[::-1][: 1 if quick else None]:
        print(f"{board.name}: an estimate from an emulator")
        print(
            "| Activity | Hours a day | Minutes run | Awake | mA | Cues, mA |\n" + "|---" * 6 + "|"
        )
        totals_ma = []
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "build")
            fogsmith.generate(shipped_model(gyro=True), folder, board=board.name)
            for part in day:
                paths = sorted(data.glob(part.pattern))[:: part.every * THINNING.get(board.name, 1)]
                paths = paths[: 1 if quick else None]
                minutes, awake, board_ma, motor_ma = measure(folder, paths)
                totals_ma.append(board_ma + motor_ma)
                print(
                    f"| {part.name} | {part.hours:g} | {minutes:.0f} | {awake:.2%} "
                    f"| {board_ma:.2f} | {motor_ma:.2f} |",
                    flush=True,
                )
        stated, busy = ([part.hours for part in day], [part.busy_hours for part in day])
        for name, hours in (("The stated day", stated), ("The busy day", busy)):
            mean_ma = np.average(totals_ma, weights=hours)
            days = CAPACITY_MAH / mean_ma / 24
            print(f"{name}: {mean_ma:.2f} mA with the motor, {days:.1f} days on {CAPACITY_MAH} mAh")


if __name__ == "__main__":
    main()
