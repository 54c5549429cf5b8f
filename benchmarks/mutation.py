"""Changes each constant and each operator of a generated folder in turn, and lists what survives.

The manifest's hashes are updated each time. The checks are verify's own, the cheapest first.
"""

import argparse
import hashlib
import random
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import msgspec
from mutants import Mutant, mutants_of

import fogsmith
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.targets import TARGETS
from fogsmith.methods import METHODS
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.verification.checks import run_checks
from fogsmith.verification.files import c_sources
from fogsmith.verification.host import Machine, check_host
from fogsmith.verification.signals import realistic, stress
from fogsmith.verification.text.c import conditional_text
from fogsmith.verification.text.harmless import compiles_alike
from fogsmith.workflows.audit import code_failures
from fogsmith.workflows.files import generated_files
from fogsmith.workflows.folder import BuildFolder, read_build
from fogsmith_sim.host import IsolatedHost
from fogsmith_sim.runner import Runner
from fogsmith_sim.toolchain import build_library, user_compiler, zig

CAUGHT, SURVIVED = "caught", "survived"
SAME, FREE = "compiles to the same program", "is a sketch's baud rate or pause"


class QuickHost(Machine):
    """Most changes show at once, so compiling takes longer than running."""

    def load(self, files: Mapping[str, str]) -> Runner:
        return IsolatedHost(build_library(files, self.compiler, ["-O0"]), limit_s=20)


class Judge:
    def __init__(self, build: BuildFolder, *, reads_text: bool) -> None:
        self.build, self.reads_text = build, reads_text
        self.kernel, inputs = kernel_of(build.model.detector), build.model.detector.inputs
        self.signals = [*realistic((), inputs, self.kernel), stress(inputs, self.kernel)]
        self.fresh = generated_files(build.model, target=build.manifest.target)
        self.host = QuickHost(user_compiler("gcc") if shutil.which("gcc") else zig())
        if self.fails(build.files, ""):
            raise SystemExit("the folder fails its checks before any change")

    def verdict(self, mutant: Mutant) -> str:
        files = mutant.applied(self.build.files)
        if self.fails(files, mutant.file):
            return CAUGHT
        if mutant.file.endswith(".ino") and re.search(r"(begin|delay)\(", mutant.described(files)):
            return FREE
        is_c = mutant.file.endswith((".c", ".h"))
        return SAME if is_c and compiles_alike(files, self.build.files) else SURVIVED

    def fails(self, files: dict[str, bytes], name: str) -> bool:
        build, model, target = self.build, self.build.model, self.build.manifest.target
        if self.reads_text:
            hashes = {each: hashlib.sha256(files[each]).hexdigest() for each in files}
            manifest = msgspec.structs.replace(build.manifest, outputs=hashes)
            if code_failures(replace(build, files=files, manifest=manifest), self.fresh):
                return True
        if target != "micropython":
            sources = c_sources(files, target, model)
            if check_host(model, self.kernel, *sources, self.host, self.signals)[0].failures:
                return True
            # The cores could add something only where they compile other lines than the host.
            before, after = (each.get(name, b"").decode() for each in (build.files, files))
            if conditional_text(before) == conditional_text(after):
                return False
        failures = run_checks(model, files, target=target).failures
        # A changed source no longer matches the Arduino zip, which would be too easy.
        return any(not failure.target.endswith(".zip") for failure in failures)


def folder_for(args: argparse.Namespace) -> BuildFolder:
    if args.folder:
        return read_build(args.folder)
    chosen = {"method": args.method} if args.method else {}
    model = args.model or fogsmith.train(
        simulated_recording(1, 180 if args.quick else 600), **chosen
    )
    with tempfile.TemporaryDirectory() as folder:
        fogsmith.generate(model, folder, target=args.target)
        return read_build(folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--method", choices=METHODS, help="to train on the simulated patient")
    add("--model", help="a model.json to use instead")
    add("--folder", help="a build folder to use instead, of any release")
    add("--target", choices=TARGETS, default="c")
    add("--running-only", action="store_true", help="leave out the comparison of the text")
    add("--sample", type=int, metavar="N", help="this many constants and this many operators")
    add("--quick", action="store_true", help="a sample of 30 of each")
    add("--log", type=Path, help="keeps each verdict, so that a stopped run can go on")
    args = parser.parse_args()
    build = folder_for(args)
    judge = Judge(build, reads_text=not args.running_only)
    mutants = list(mutants_of(build.files))
    random.Random(0).shuffle(mutants)
    lines = args.log.read_text().splitlines() if args.log and args.log.exists() else []
    known = dict(line.split("\t") for line in lines if line.count("\t") == 1)
    run = f"{build.model.identity} {args.running_only}"
    counts: dict[str, Counter[str]] = {"constant": Counter(), "operator": Counter()}
    for mutant in mutants:
        if counts[mutant.kind].total() == (30 if args.quick else args.sample):
            continue
        key = f"{run} {build.manifest.outputs[mutant.file][:16]} {mutant.offset}"
        verdict = known.get(key) or judge.verdict(mutant)
        if args.log and key not in known:
            with args.log.open("a") as log:
                print(key, verdict, sep="\t", file=log)
        counts[mutant.kind][verdict] += 1
        if verdict != CAUGHT:
            print(f"{verdict}: {mutant.described(build.files)}", flush=True)

    print(f"{build.model.detector.method}, {build.manifest.target}")
    print("| Changed | In the folder | Tried | Caught | Harmless | Other survivors |")
    print("|---|--:|--:|--:|--:|--:|")
    for kind, count in counts.items():
        total = sum(mutant.kind == kind for mutant in mutants)
        cells = (total, count.total(), count[CAUGHT], count[SAME] + count[FREE], count[SURVIVED])
        print(f"| {kind}s | {' | '.join(f'{cell:,}' for cell in cells)} |")
    survivors = sum(count[SURVIVED] for count in counts.values())
    raise SystemExit(1 if survivors and not args.running_only else 0)


if __name__ == "__main__":
    main()
