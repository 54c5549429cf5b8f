"""What the header, or the module's first lines, tell the firmware around the detector."""

import numpy as np

from fogsmith.model.model import Model
from fogsmith.verification.compare import Comparison
from fogsmith.verification.result import Failure
from fogsmith_sim.runner import Runner

_ROWS = 1024


def check_header(model: Model, runner: Runner, found: Comparison) -> None:
    """No decision depends on these, but a wrong rate spoils them all on the device."""
    rate, cadence, tag, *text = runner.call("harness_facts", np.zeros(1), _ROWS, 1)[:, 0].tolist()
    identity, _, patient = bytes(text).decode(errors="replace").partition(" ")
    facts = (
        ("patient", "PATIENT", patient, model.patient),
        ("rate", "RATE_MILLIHZ", rate, round(model.detector.inputs.rate_hz * 1000)),
        ("cadence", "CADENCE_MILLIHZ", cadence, round(model.cadence_hz * 1000)),
        ("identity", "MODEL_ID", identity, model.identity),
        ("identity", "MODEL_TAG", f"{tag:07x}", model.identity[:7]),
    )
    for stage, name, got, wanted in facts:
        if got != wanted:
            detail = f"{name} is {got!r}, and model.json has {wanted!r}"
            found.fail(Failure("trained", found.target, stage, detail=detail))
