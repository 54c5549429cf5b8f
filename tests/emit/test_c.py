import subprocess

import numpy as np
import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.detection.harness import harnessed
from fogsmith.emit.c import detector_sources
from fogsmith.emit.names import prefix_for
from fogsmith.emit.pruning import prune
from fogsmith.model.trees import Split, Trees
from fogsmith_sim.host import Host
from fogsmith_sim.toolchain import build_library

IDS = ["01", "class", "a-b", "a_b", "ab", "Zoë */ <b>", '"\\??/', "fog.h FOG_X", "患者", "x" * 200]


def with_trees(model, trees, **changes):
    return replace(model, detector=replace(model.detector, classifier=trees), **changes)


def probe_of(model):
    return Host(build_library(harnessed(detector_sources(model), prefix_for(model), "probe")))


def test_detectors_of_any_name_and_method_link_into_one_cpp_program(stored, tool, tmp_path):
    includes, prints = "#include <cstdio>\n", ""
    for index, patient in enumerate(IDS):
        model = replace(stored(("freeze-index", "trees")[index == 0]), patient=patient)
        for name, text in detector_sources(model).items():
            (tmp_path / name).write_text(text, encoding="ascii")
        prefix = prefix_for(model)
        includes += f'#include "{prefix}.h"\n' * 2
        prints += f"{{ {prefix}_state_t s; {prefix}_init(&s); puts({prefix.upper()}_PATIENT); }}"
    (tmp_path / "main.cpp").write_text(f"{includes}int main() {{ {prints} }}\n")
    sources = [*tmp_path.glob("*.c"), "main.cpp", "-lstdc++"]
    subprocess.run(
        [tool("gcc"), "-Wall", "-Werror", "-trigraphs", *sources], cwd=tmp_path, check=True
    )
    assert subprocess.check_output([tmp_path / "a.out"]).decode().splitlines() == IDS


def test_a_header_from_another_model_does_not_compile(stored):
    model = stored("freeze-index")
    header = f"{prefix_for(model)}.h"
    mixed = detector_sources(model) | {header: detector_sources(replace(model, level=5))[header]}
    with pytest.raises(Exception, match="another model"):
        build_library(mixed)


def test_splits_send_the_integers_on_each_side_the_same_way_as_python(stored):
    trees = Trees(0, (Split(0, 3, 1, 2), Split(0, -4, 10, 20)))
    features = np.array([[3, 0], [4, 0], [-4, 0], [-3, 0], [-32768, 0], [32767, 0]])
    got = probe_of(with_trees(stored("freeze-index"), trees)).call(
        "harness_classify", features.astype(np.int32), 6, 2
    )
    assert got[:, 0].tolist() == trees.scores(features).tolist() == [21, 22, 11, 21, 11, 22]


def test_a_score_equal_to_the_threshold_is_no_freeze(stored):
    model = replace(stored("freeze-index"), thresholds=(-7,) * 5)
    got = probe_of(model).call("harness_decide", np.array([-8, -7, -6], dtype=np.int32), 3, 3)
    assert got[:, 1].tolist() == [0, 0, 1]


def test_hundreds_of_large_leaves_saturate_and_never_wrap(stored):
    trees = Trees(0, tuple(Split(0, 0, -30_000 - n, 30_000 + n) for n in range(300)))
    features = np.array([[0, 0], [1, 0]])
    got = probe_of(with_trees(stored("freeze-index"), trees)).call(
        "harness_classify", features.astype(np.int32), 2, 2
    )
    assert got[:, 0].tolist() == trees.scores(features).tolist() == [-32767, 32767]


@pytest.mark.parametrize(
    "split, cause", [(Split(2, 0, 0, 1), "feature 2"), (Split(0, 40_000, 0, 1), "16 bits")]
)
def test_trees_that_do_not_fit_the_features_are_refused(stored, split, cause):
    with pytest.raises(fogsmith.InputError, match=cause):
        detector_sources(with_trees(stored("freeze-index"), Trees(0, (split,))))


def test_more_splits_than_the_limit_are_refused():
    with pytest.raises(ValueError, match="20000 splits"):
        Trees(0, (Split(0, 0, 0, Split(0, 1, 0, 1)),) * 10_001)


def test_pruning_follows_calls_and_ignores_comments():
    kept = "#define USED 1\nstatic int b(void) {\n    return USED; /* not c */\n}\n\n"
    gone = (
        "#define SPARE (-2)\nstatic const int t[1] = {\n    SPARE,\n};\n\n"
        "/* About c. */\nstatic inline int c(int x,\n    int y) {\n    return t[x];\n}\n\n"
    )
    gone += "/* About E. */\n#if A\n#define E(x) c(x, 0)\n#else\n#define E(x) x\n#endif\n\n"
    main = "int main(void) {\n    return b();\n}\n"
    assert prune(kept + gone + main) == kept + main
