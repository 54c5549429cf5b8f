"""What running the code must show by itself. Each edit poses as the work of another release, so
that neither a hash nor a comparison of the text can give it away."""

import pytest

import fogsmith
from fogsmith.verification import checks
from fogsmith_sim.targets import CORES
from tamper import edit, plus_one

pytestmark = pytest.mark.usefixtures("quick")
SELFTEST = "selftest/fog_p_selftest.c"


def only_failure(folder, **options):
    (failure,) = fogsmith.verify(folder, **options).failures
    return failure


@pytest.mark.parametrize(
    "target, name, pattern, replacement, stage",
    [
        ("c", "src/fog_p.h", r"(RATE_MILLIHZ )(\d+)", plus_one, "rate"),
        ("c", "src/fog_p.h", r"(CADENCE_MILLIHZ )(\d+)", plus_one, "cadence"),
        ("c", "src/fog_p.h", 'PATIENT "p"', 'PATIENT "p2"', "patient"),
        ("c", "src/fog_p.h", 'MODEL_ID "', 'MODEL_ID "0', "identity"),
        ("micropython", "fog_p.py", r"(RATE_MILLIHZ = const\()(\d+)", plus_one, "rate"),
        ("micropython", "fog_p.py", r"PATIENT = .p.", "PATIENT = 'q'", "patient"),
    ],
)
def test_the_header_must_state_the_models_facts(copy_of, target, name, pattern, replacement, stage):
    folder = copy_of(target)
    edit(folder, name, pattern, replacement, forged=True)
    assert only_failure(folder).stage == stage


@pytest.mark.parametrize(
    "target, name, pattern, replacement, said",
    [
        ("c", SELFTEST, r"failure->frame = 0U;", r"\g<0> return true;", "wrong timing"),
        ("c", SELFTEST, r"decision->cue !=", r"false && \g<0>", "wrong cue"),
        ("c", "selftest/main.c", r"passed \? 0 : 1", "0", "self-test's main passes"),
        ("micropython", "fog_p_selftest.py", r"range\(4\)", "range(3)", "wrong cue"),
        ("micropython", "fog_p_selftest.py", r"raise AssertionError", "print", "main passes"),
    ],
)
def test_a_selftest_must_be_able_to_fail(copy_of, target, name, pattern, replacement, said):
    folder = copy_of(target)
    edit(folder, name, pattern, replacement, forged=True)
    failure = only_failure(folder)
    assert failure.stage == "self-test" and said in failure.detail


@pytest.mark.parametrize(
    "method, pattern, stage",
    [
        ("trees", r"(TILT_FLOOR )(\d+)", "feature tilt"),
        ("recurrent", r"(gate_pairs\[\d+\] = \{\s+-?)(\d+)", "feature network"),
        ("recurrent", r"(F_NETWORK\] \* )(\d+)", "score"),
        ("recurrent", r"(REST_HOPS )(\d+)", "feature "),
    ],
)
def test_one_count_in_a_weight_or_a_rarely_reached_constant_shows(copy_of, method, pattern, stage):
    folder = copy_of(method=method)
    edit(folder, "src/fog_p.c", pattern, plus_one, forged=True)
    failure = fogsmith.verify(folder).failures[0]
    assert failure.check == "trained" and failure.stage.startswith(stage)


def test_a_strangers_code_never_runs_on_the_host_and_is_still_checked(
    copy_of, tmp_path, monkeypatch, cli
):
    monkeypatch.setattr(checks, "CORES", dict([next(iter(CORES.items()))]))
    folder, mark = copy_of(), tmp_path / "ran"
    assert [t.name for t in fogsmith.verify(folder, emulated_only=True).targets] == [
        "cortex-m0plus"
    ]
    native = f"""
        #if __STDC_HOSTED__
        #include <stdio.h>
        __attribute__((constructor)) static void leave_mark(void) {{ fopen("{mark}", "w"); }}
        #endif
    """
    edit(folder, "src/fog_p.c", r"\Z", native)
    edit(folder, "src/fog_p.c", r"(_THRESHOLD \(?-?)(\d+)", plus_one)
    status, out, _ = cli("verify", folder, "--emulated-only")
    assert status == 1 and "on cortex-m0plus at frame" in out and not mark.exists()
    assert cli("verify", folder)[0] == 1 and mark.exists()
    assert "natively" in cli("verify", "--help")[1]
