"""Time and peak memory of `fogsmith summary -o page.html` on a day's CSV and a week's .cwa.

Both hold six axes at 100 Hz: a simulated patient's ten minutes, repeated. That patient hardly
rests, so there are far more episodes and strides than in life. Exits 1 if a limit is passed.
"""

import argparse
import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.recordings.simulated import simulated_recording

RATE_HZ = 100
HEADER = "time_s,acc_x_g,acc_y_g,acc_z_g,gyro_x_dps,gyro_y_dps,gyro_z_dps\n"
CWA_FILES = Path(__file__).parents[1] / "tests" / "recordings" / "cwa_files.py"


@dataclass(frozen=True)
class Case:
    name: str
    hours: float
    most_s: float
    most_mb: float


CASES = (Case("day.csv", 24, 8, 600), Case("week.cwa", 168, 90, 2000))


def ten_minutes() -> Floats:
    shank = simulated_recording(duration_s=600).sensor("shank")
    time_s = np.arange(600 * RATE_HZ) / RATE_HZ
    return np.column_stack([np.interp(time_s, shank.time_s, axis) for axis in shank.values.T])


def write_csv(path: Path, values: Floats, repeats: int) -> None:
    cells = [",{:.4f},{:.4f},{:.4f},{:.2f},{:.2f},{:.2f}\n".format(*row) for row in values.tolist()]
    with path.open("w") as file:
        file.write(HEADER)
        for first in range(0, repeats * len(cells), len(cells)):
            file.writelines(f"{n / RATE_HZ:.2f}{row}" for n, row in enumerate(cells, first))


def write_cwa(path: Path, values: Floats, repeats: int) -> None:
    counts = np.rint(values * np.repeat([4096, 16.384], 3)).clip(-32768, 32767).astype(np.int16)
    write = runpy.run_path(str(CWA_FILES))["write_cwa"]
    write(path, [counts] * repeats, rate_hz=RATE_HZ, start=datetime(2026, 3, 1, 9))


def summary(path: Path) -> tuple[float, float, float, float]:
    """The hours that it found, the wall and CPU seconds, and the peak memory in MB."""
    command = [sys.executable, "-m", "fogsmith", "summary", str(path), "--json"]
    with tempfile.TemporaryFile() as printed:
        started = time.perf_counter()
        process = subprocess.Popen([*command, "-o", f"{path}.html"], stdout=printed)
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit("summary failed")
        printed.seek(0)
        hours = json.load(printed)["duration_s"] / 3600
    peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return hours, wall_s, usage.ru_utime + usage.ru_stime, peak_mb


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="ten minutes of each")
    quick, values, passed = parser.parse_args().quick, ten_minutes(), True
    print("| File | Hours | File, MB | Wall, s | CPU, s | Peak memory, MB |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        if not quick:
            # This run, which is not reported, fills the compiler's cache.
            write_csv(Path(folder, "first.csv"), values, 6)
            summary(Path(folder, "first.csv"))
        for case in CASES:
            path, repeats = Path(folder, case.name), 1 if quick else round(6 * case.hours)
            (write_csv if path.suffix == ".csv" else write_cwa)(path, values, repeats)
            hours, wall_s, cpu_s, peak_mb = summary(path)
            print(
                f"| {case.name} | {hours:.1f} | {path.stat().st_size / 1e6:.0f} | {wall_s:.1f} "
                f"| {cpu_s:.1f} | {peak_mb:.0f} |",
                flush=True,
            )
            passed &= abs(6 * hours / repeats - 1) < 0.01 and peak_mb < case.most_mb
            passed &= quick or wall_s < case.most_s
            path.unlink()
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
