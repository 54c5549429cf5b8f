"""`rusboost`'s pressure features on real insole files: the C's centre of pressure against
Moticon's own, the C against the float reference, and the cost on an emulated Cortex-M4.

Exits with 1 if the correlation along the foot is under 0.95, or a check fails.
"""

import sys
from argparse import ArgumentParser
from pathlib import Path

import numpy as np
from mocap import data_folder

from fogsmith.detection.compiled import Compiled
from fogsmith.emit.c import detector_sources
from fogsmith.emit.names import prefix_for, rename
from fogsmith.methods.rusboost.extraction import bank_extractor
from fogsmith.methods.rusboost.sensors import layout
from fogsmith.model.inputs import Imu
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Job
from fogsmith.verification.cores import check_core
from fogsmith.verification.floats import check_floats
from fogsmith.verification.signals import realistic
from fogsmith_sim.host import Host
from fogsmith_sim.targets import CORES
from fogsmith_sim.toolchain import build_library, zig

LEAST_R = 0.95
FEET = ("left_insole", "right_insole")
# Features are of whole windows, so each sample's force and centre are read from the state.
CENTRES = """
#include "fog.h"
uint32_t centres(const int16_t *samples, uint32_t count, int32_t *out, uint32_t rows) {
    fog_state_t state;
    fog_decision_t decision;
    fog_init(&state);
    for (uint32_t row = 0; row < count; row++) {
        const uint16_t slot = state.kernel.next;
        fog_push(&state, samples + row * FOG_CHANNELS, &decision);
        for (int foot = 0; foot < 2; foot++) {
            *out++ = state.kernel.feet[foot].force[slot];
            *out++ = state.kernel.feet[foot].ap[slot];
            *out++ = state.kernel.feet[foot].ml[slot];
        }
    }
    return rows;
}
"""


def whole_bank(recording: Recording, rate_hz: float) -> Compiled:
    return bank_extractor(*layout([recording], Job(imu=Imu(rate_hz=rate_hz)), FEET, None))


def against_moticon(path: Path) -> bool:
    recording, table = read_recording(path), np.genfromtxt(path, delimiter="\t", encoding="utf-8")
    table = table[np.isfinite(table[:, :51]).all(axis=1)]
    model = whole_bank(recording, 100).model
    (segment,) = to_counts(recording, model.detector.inputs)
    sources = {**detector_sources(model), "centres.c": rename(CENTRES, prefix_for(model))}
    ours = Host(build_library(sources)).call("centres", segment.counts, len(segment.counts), 6)
    ours = ours[np.rint((table[:, 0] - segment.start_s) * 100).astype(int)]
    along = []
    for name, own, theirs in zip(
        FEET, np.hsplit(ours, 2), (table[:, 23:26], table[:, 48:51]), strict=True
    ):
        stance = own[:, 0] > 0
        # Moticon's Y points inward.
        r = np.corrcoef(own[stance].T, (theirs[stance] * [1, 1, -1]).T).diagonal(3)
        print(f"| {path.stem} | {name} | {stance.sum()} | {' | '.join(f'{x:.4f}' for x in r)} |")
        along.append(r[1])
    return bool(min(along) >= LEAST_R)


def against_floats(recordings: list[Recording]) -> bool:
    compiled = whole_bank(recordings[0], 52)
    model, kernel = compiled.model, compiled.kernel
    signals = realistic(recordings, model.detector.inputs, kernel)
    runs = [(each, np.concatenate(list(map(compiled.frames, each.parts)))) for each in signals]
    result, failures = check_floats(model, kernel, runs, recorded=True)
    m4, wrong = check_core(
        model, kernel, detector_sources(model), CORES["cortex-m4"], zig(), runs[:1]
    )
    print(
        f"| {recordings[0].format} | {len(recordings)} | {result.frames * len(result.features):,} "
        f"| {sum(each.frames_outside for each in result.features)} "
        f"| {(m4.instructions_per_second or 0) / 64e6:.1%} |"
    )
    return not failures and not wrong


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the centre of pressure only")
    quick, folder = parser.parse_args().quick, data_folder() / "insoles"
    moticon = sorted(folder.glob("moticon/2*.txt"))
    print("| Walk | Foot | Stance samples | r, force | r, along | r, across |\n" + "|---" * 6 + "|")
    met = [against_moticon(path) for path in moticon]
    if not quick:
        left, right = sorted(folder.glob("fscan/*.asf"))
        print(
            "\n| Insoles | Walks | Values | Out of bounds | Of a 64 MHz M4 |\n" + "|---" * 5 + "|"
        )
        met += [
            against_floats([read_recording(path) for path in moticon]),
            against_floats([read_recording(path) for path in sorted(folder.glob("gaitpdb/*_*"))]),
            against_floats([read_recording(left, ReadOptions(companions=[right]))]),
        ]
    return int(not met or not all(met))


if __name__ == "__main__":
    sys.exit(main())
