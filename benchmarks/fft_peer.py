"""Builds the usual firmware, from CMSIS-DSP and emlearn, for cost.py to measure."""

import subprocess
import sys
import tarfile
from pathlib import Path

import emlearn
import numpy as np
import platformdirs
from sklearn.ensemble import RandomForestClassifier

from fogsmith.arrays import Counts, Flags
from fogsmith.detection.harness import OUTPUTS, harnessed
from fogsmith.verification.cost import ENTRIES
from fogsmith_sim.cores import Emulator, linker_script
from fogsmith_sim.runner import Rows
from fogsmith_sim.targets import CORES, Core
from fogsmith_sim.toolchain import Compiler, build_elf

CMSIS_VERSION = "1.10.3"
HOP, WINDOW, FEATURES = 13, 256, 18
_UNITS = (
    "BasicMathFunctions/arm_shift_q15",
    "CommonTables/arm_common_tables",
    "CommonTables/arm_const_structs",
    "StatisticsFunctions/arm_power_q15",
    "SupportFunctions/arm_copy_q15",
    "TransformFunctions/arm_bitreversal2",
    "TransformFunctions/arm_cfft_q15",
    "TransformFunctions/arm_cfft_radix4_q15",
    "TransformFunctions/arm_rfft_q15",
)
# A freestanding compiler has no such headers. The q15 code needs only these of their names.
_LIBC = {
    "string.h": "#define memcpy __builtin_memcpy\n#define memset __builtin_memset\n",
    "math.h": "",
    "stdlib.h": "",
}


def cmsis_sources() -> Path:
    """Fetches the source distribution once: the wheel has no C."""
    cache = Path(platformdirs.user_cache_dir("fogsmith"), "peer")
    folder = cache / f"cmsisdsp-{CMSIS_VERSION}"
    if not (folder / "setup.py").exists():
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", cache]
        wanted = ["--no-binary", "cmsisdsp", f"cmsisdsp=={CMSIS_VERSION}"]
        subprocess.run([*map(str, pip), *wanted], check=True)
        with tarfile.open(cache / f"{folder.name}.tar.gz") as archive:
            archive.extractall(cache, filter="data")
    return folder


def forest_for(counts: Counts, frozen: Flags) -> str:
    """100 trees of 5 splits, trained on the peer's own features of this recording."""
    blank = "static int32_t forest_predict(const int16_t *f, int32_t n) { return f[0] > n; }"
    rows = frames(emulated(CORES["cortex-m4"], blank), counts)
    features = rows[:, len(OUTPUTS) :]
    _check_against_numpy(features, counts)
    forest = RandomForestClassifier(100, max_leaf_nodes=6, random_state=0)
    forest.fit(features, frozen[rows[:, 0]])
    return str(emlearn.convert(forest, method="inline").save(name="forest", include_proba=False))


def emulated(core: Core, forest: str, compiler: Compiler | None = None) -> Emulator:
    cmsis = cmsis_sources()
    own = (Path(__file__).parent / "peer").iterdir()
    sources = {path.name: path.read_text() for path in own} | _LIBC | {"forest.h": forest}
    sources |= {f"{Path(u).name}.c": (cmsis / f"Source/{u}.c").read_text() for u in _UNITS}
    flags = ["-I.", f"-I{cmsis}/Include", f"-I{cmsis}/PrivateInclude", "-DARM_MATH_LOOPUNROLL"]
    flags += ["-Wno-implicit-function-declaration", "-fbuiltin"]
    if core.name != "cortex-m4":
        flags.append("-D__GNUC_PYTHON__")
    files = harnessed(sources, "peer", "harness")
    return Emulator(core, build_elf(files, core, linker_script(ENTRIES), compiler, flags))


def frames(emulator: Emulator, counts: Counts) -> Rows:
    return emulator.call("harness_run", counts, len(counts) // HOP, len(OUTPUTS) + FEATURES)


def _check_against_numpy(features: Rows, counts: Counts) -> None:
    """A peer that computed nonsense quickly would be no peer."""
    ends = np.arange(HOP, len(counts) + 1, HOP)
    full = ends >= WINDOW
    windows = np.stack([counts[end - WINDOW : end] for end in ends[full]])
    power = np.sum(np.abs(np.fft.rfft(windows, axis=1)[:, 3:15] / WINDOW) ** 2, axis=1)
    error = np.median(np.abs(features[full, 0::3] / 16 - np.log2(power + 1)))
    if error > 0.2:
        raise SystemExit(f"the peer's band power is {error:.2f} octaves from NumPy's")
