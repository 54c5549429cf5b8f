"""Damaged binary files, read in a process with a cap on memory and time.

FOGSMITH_FUZZ_ROUNDS makes a longer run.
"""

import json
import os
import random
import subprocess
import sys

import numpy as np
import pytest

from recordings.cwa_files import write_cwa
from recordings.test_columnar import SIGNALS, edge_impulse, opals, parquet
from recordings.test_cwa import COUNTS
from recordings.test_fuzz import ROUNDS, damaged
from recordings.walks import FROZEN, TIME, write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
CAPPED = """
import resource, sys, time, warnings
resource.setrlimit(resource.RLIMIT_AS, (3 << 29, 3 << 29))
resource.setrlimit(resource.RLIMIT_CPU, (10 + len(sys.argv) // 10,) * 2)
import numpy as np, fogsmith
warnings.simplefilter("error", RuntimeWarning)
for path in sys.argv[1:]:
    print(path, file=sys.stderr, flush=True)
    try:
        recording = fogsmith.read_recording(path)
        for sensor in recording.sensors.values():
            assert np.isfinite(sensor.values).all() and (np.diff(sensor.time_s) > 0).all()
        print("read", fogsmith.inspect(recording).format)
    except fogsmith.InputError as error:
        print(error)
"""


def capped(paths):
    """A line for each file: that it was read, or its refusal."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED, *paths]
    result = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert result.returncode == 0, result.stderr[-2500:]
    lines = result.stdout.splitlines()
    assert len(lines) == len(paths)
    assert not [line for line in lines if "memory" in line]
    return lines


def resealed(content, rng):
    """Damage to the blocks' headers, which their checksums then hide."""
    words = np.frombuffer(bytearray(content), "<u2").reshape(-1, 256)
    for _ in range(rng.randint(1, 4)):
        first = rng.randrange(2, len(words))
        value = rng.choice([0, 1, 0x7FFF, 0xFFFF, rng.randrange(1 << 16)])
        words[first : rng.choice([first + 1, None]), rng.randrange(2, 15)] = value
    words[2:, 255] = -words[2:, :255].sum(axis=1, dtype=int) & 0xFFFF
    return words.tobytes()


def test_damage_gives_a_result_or_a_refusal(tmp_path):
    ax6 = write_cwa(tmp_path / "a.cwa", [COUNTS[:400]]).read_bytes()
    ax3 = write_cwa(tmp_path / "a.cwa", [COUNTS[:600, :3] // 16], packed=True).read_bytes()
    table = {name: values[:40] for name, values in {"t": TIME, **SIGNALS, "fog": FROZEN}.items()}
    sample = edge_impulse()
    del sample["payload"]["values"][30:]
    seeds = [
        *((content, how) for content in (ax6, ax3) for how in (damaged, resealed)),
        *((parquet(table, compression=how), damaged) for how in ("none", "snappy")),
        *((opals(version, 12), damaged) for version in (4, 5)),
        (json.dumps(sample), damaged),
    ]
    paths = [write(tmp_path, content, f"{at}.dat") for at, (content, _) in enumerate(seeds)]
    paths += [
        write(tmp_path, how(content, random.Random(f"{at} {n}")), f"{at}-{n}.dat")
        for at, (content, how) in enumerate(seeds)
        for n in range(ROUNDS // 2)
    ]
    lines = capped(paths)
    assert all(line.startswith("read") for line in lines[: len(seeds)])
    assert max(map(len, lines)) < 1000


def test_a_huge_claim_is_refused_at_once(tmp_path):
    def claiming(rows, **how):
        def edit(file):
            del file["Sensors/1/Accelerometer"]
            file.create_dataset("Sensors/1/Accelerometer", (rows, 3), "f8", **how)

        return opals(5, 12, edit)

    # Parquet's footer holds its counts as zigzag varints. This makes 77 rows 2**41.
    small = parquet({name: values[:77] for name, values in {"t": TIME, **SIGNALS}.items()})
    length = int.from_bytes(small[-8:-4], "little")
    footer = small[-8 - length : -8].replace(b"\x16\x9a\x01", b"\x16" + b"\x80" * 6 + b"\x01")
    files = [
        claiming(10**12, chunks=True),
        claiming(10**7, chunks=True),
        claiming(12, maxshape=(None, 3), chunks=(10**8, 3), compression="gzip"),
        small[: -8 - length] + footer + len(footer).to_bytes(4, "little") + b"PAR1",
    ]
    paths = [write(tmp_path, content, f"{at}.dat") for at, content in enumerate(files)]
    paths += [write_cwa(tmp_path / "a.cwa", [COUNTS]), write(tmp_path, '{"payload":', "a.json")]
    os.truncate(paths[-2], 5 << 30)
    os.truncate(paths[-1], 1 << 30)
    for line in capped(paths):
        assert "limit" in line
