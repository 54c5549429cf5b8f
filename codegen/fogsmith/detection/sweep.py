"""The same scores under another threshold and cue logic, through the C cue kernel."""

from dataclasses import replace
from functools import cache

import numpy as np

from fogsmith.detection.decisions import Decisions
from fogsmith.detection.harness import tools_explained
from fogsmith.emit.templates import source
from fogsmith.model.cue import CueLogic
from fogsmith_sim.host import Host
from fogsmith_sim.toolchain import build_library


def redecide(decisions: Decisions, threshold: int, cue: CueLogic) -> Decisions:
    freeze = decisions.score > threshold
    data = np.concatenate([cue.in_decisions(decisions.step_s), freeze + 2 * decisions.restart])
    on = _cue_kernel().call("harness_cue", data.astype(np.int32), len(freeze), 1)
    return replace(decisions, freeze=freeze, cue=on[:, 0] != 0)


@cache
def _cue_kernel() -> Host:
    sources = {
        "sweep.c": source("harness/sweep.c"),
        "cue.h": source("kernels/cue.h"),
        "cue.c.inc": source("kernels/cue.c"),
    }
    with tools_explained():
        return Host(build_library(sources))
