"""The detector as one header and one C file."""

import math

from fogsmith.assets import TEMPLATES
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.layout import laid_out
from fogsmith.emit.names import prefix_for, rename
from fogsmith.emit.pruning import identifiers, prune
from fogsmith.emit.templates import render, source
from fogsmith.model.model import Model

BATCH_BYTES = 96
"""The most RAM that fog_push may hold samples in."""


def detector_sources(model: Model) -> dict[str, str]:
    """File names, without a folder, and their text, as a user gets them."""
    return laid_out(draft_sources(model))


def draft_sources(model: Model) -> dict[str, str]:
    """The same code before it is laid out, which saves time where only a compiler reads it."""
    detector = model.detector
    kernel = kernel_of(detector)
    stems = (*kernel.sources, "cue")
    types = _joined(stems, ".h")
    code = _joined(stems, ".c")
    if kernel.wiring:
        code += "\n" + render(kernel.wiring, **kernel.context)
    public = identifiers(types)
    context = {
        "model": model,
        "inputs": detector.inputs,
        "classifier": detector.classifier,
        "kernel": kernel,
        "names": [f"FOG_F_{feature.name.upper()}" for feature in kernel.features],
        "public": {k: v for k, v in kernel.constants.items() if f"FOG_{k}" in public},
        "private": {k: v for k, v in kernel.constants.items() if f"FOG_{k}" not in public},
        "batch": _batch(kernel.hop, len(detector.inputs.channels)),
        "has_init": f"fog_{kernel.name}_init" in identifiers(code),
        "cue": model.cue.in_decisions(kernel.hop / detector.inputs.rate_hz),
    }
    header = render("detector.h.j2", types=types, **context)
    body = prune(render("detector.c.j2", code=code, driver=source("driver.c"), **context))
    prefix = prefix_for(model)
    return {f"{prefix}.h": rename(header, prefix), f"{prefix}.c": rename(body, prefix)}


def _batch(hop: int, channels: int) -> int:
    """How many samples fog_push gathers: an even part of a hop."""
    most = max(BATCH_BYTES // (2 * channels), 1)
    return math.ceil(hop / math.ceil(hop / most))


def _joined(stems: tuple[str, ...], suffix: str) -> str:
    names = [f"kernels/{stem}{suffix}" for stem in stems]
    return "\n".join(source(name) for name in names if (TEMPLATES / name).is_file())
