"""Instructions, flash and RAM of every method on every core, beside the usual FFT firmware.

Each method is trained for one of O'Day's patients, and measured on that patient's walk.
"""

import argparse
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import fft_peer

import fogsmith
from fogsmith.emit.c import draft_sources
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.names import prefix_for
from fogsmith.methods import METHODS
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.recordings.counts import Segment, to_counts
from fogsmith.recordings.recording import Recording
from fogsmith.verification.cores import emulated
from fogsmith.verification.cost import Cost, measure
from fogsmith_sim.targets import CORES, Core
from fogsmith_sim.toolchain import Compiler, user_compiler, zig

GCC = "arm-none-eabi-gcc"
PEER_INPUTS = Inputs(52, Imu().channels("shank", gyro=True))
COLUMNS = ("feed", "push", "Times fewer", "Worst call", "Flash, B", "RAM, B")


def longest(recording: Recording, inputs: Inputs) -> Segment:
    return max(to_counts(recording, inputs), key=lambda segment: len(segment.counts))


def builds(quick: bool) -> Iterator[tuple[Core, str, Compiler]]:
    """gcc is measured on the Arm cores, if it is installed."""
    for core in [CORES["cortex-m4"]] if quick else CORES.values():
        yield core, "zig", zig()
        if core.family == "arm" and not quick and shutil.which(GCC):
            yield core, "gcc", user_compiler(GCC)


def row(names: tuple[str, ...], cost: Cost, pushed: Cost | None, peer: Cost) -> None:
    cells = (
        f"{cost.instructions_per_second:,}",
        f"{pushed.instructions_per_second:,}" if pushed else "",
        f"{peer.instructions_per_second / cost.instructions_per_second:.1f}",
        *(f"{n:,}" for n in (cost.worst_call_instructions, cost.flash_bytes, cost.ram_bytes)),
    )
    print("|", " | ".join((*names, *cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one method, one core, 10 s")
    parser.add_argument("--method", action="append", choices=METHODS, help="default: all")
    args = parser.parse_args()
    files = sorted(Path(os.environ["FOGSMITH_DATA"], "oday_original").glob("pt6_*.xlsx"))
    recordings = [fogsmith.read_recording(file) for file in files[: 1 if args.quick else None]]
    walk, seconds = recordings[0], 10 if args.quick else 60
    targets = list(builds(args.quick))

    segment = longest(walk, PEER_INPUTS)
    forest = fft_peer.forest_for(segment.counts, walk.frozen_at(segment.time_s))
    versions = " and ".join(dict.fromkeys(compiler.version for _, _, compiler in targets))
    print(f"{walk.name}: instructions a second in emulation, from {versions} at -O2\n")
    print("| Detector | Core | Compiler |", " | ".join(COLUMNS), "|")
    print("|---|---|---|" + "--:|" * len(COLUMNS))
    peers = {}
    for core, name, compiler in targets:
        emulator = fft_peer.emulated(core, forest, compiler)
        peers[core, name] = peer = measure(emulator, "peer", segment.counts[: 52 * seconds], 52, 0)
        row(("FFT peer", core.name, name), peer, None, peer)
    for method in args.method or (["freeze-index"] if args.quick else METHODS):
        model = fogsmith.train(recordings, patient="pt6", method=method)
        rate_hz, prefix = model.detector.inputs.rate_hz, prefix_for(model)
        counts = longest(walk, model.detector.inputs).counts[: round(seconds * rate_hz)]
        warmup = kernel_of(model.detector).warmup
        for core, name, compiler in targets:
            emulator = emulated(draft_sources(model), prefix, core, compiler)
            fed = measure(emulator, prefix, counts, rate_hz, warmup)
            pushed = measure(emulator, prefix, counts, rate_hz, warmup, push=True)
            row((f"`{method}`", core.name, name), fed, pushed, peers[core, name])


if __name__ == "__main__":
    main()
