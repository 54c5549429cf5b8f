"""A new method is one folder and one kernel."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
FILES = {
    "codegen/fogsmith/methods/toy/__init__.py": """
import numpy as np

from fogsmith.methods.contract import Method
from fogsmith.model.inputs import Data


class Toy(Method[Data]):
    name = "toy"
    settings = Data

    def kernel(self, inputs, settings):
        from fogsmith.emit.kernel import Feature, Kernel

        peak = Feature("peak", inputs.per_count[0], 0.01)
        return Kernel("toy", ("math", "toy"), hop=13, warmup=0, features=(peak,))

    def reference(self, samples, inputs, settings):
        hops = samples[: len(samples) // 13 * 13, 0].reshape(-1, 13)
        return np.maximum(hops.max(axis=1, keepdims=True), 0)

    def fit(self, recordings, job):
        from fogsmith.model.detector import Detector
        from fogsmith.model.gate import Gate
        from fogsmith.training.job import Fit, five_levels

        detector = Detector.of(self.name, job.inputs(recordings, gyro=False), Data(), Gate(0))
        return Fit(detector=detector, thresholds=five_levels(1000, 100))


METHODS = (Toy(),)
""",
    "firmware_templates/kernels/toy.h": "typedef struct {\n    int16_t peak;\n} fog_toy_t;\n",
    "firmware_templates/kernels/toy.c": """
static void fog_toy_add(fog_toy_t *toy, const int16_t *samples, uint16_t count) {
    for (size_t index = 0U; index < count; index++) {
        if (samples[index * FOG_CHANNELS] > toy->peak) {
            toy->peak = samples[index * FOG_CHANNELS];
        }
    }
}

static void fog_toy_read(fog_toy_t *toy, fog_feature_t *f) {
    f[FOG_F_PEAK] = toy->peak;
    toy->peak = 0;
}
""",
}


def test_a_toy_method_builds_and_verifies_with_no_other_edit(tmp_path, walk_csv):
    for folder in ("codegen", "firmware_templates", "boards"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    paths = os.pathsep.join([str(tmp_path / "codegen"), str(ROOT / "host_sim")])

    def run(*words):
        command = [sys.executable, "-m", "fogsmith", *map(str, words)]
        done = subprocess.run(
            command, env=os.environ | {"PYTHONPATH": paths}, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    run("build", walk_csv, "--method", "toy", "--patient", "P", "-o", tmp_path / "built")
    assert json.loads(run("verify", tmp_path / "built", "--json"))["ok"]
    assert "fog_p_toy_add" in (tmp_path / "built" / "src" / "fog_p.c").read_text()
