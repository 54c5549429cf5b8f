"""What the generator needs to know about a method's feature kernel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import msgspec

from fogsmith.errors import InputError
from fogsmith.methods import method_named
from fogsmith.model.detector import Detector


@dataclass(frozen=True)
class Feature:
    name: str
    """Lower case, usable in a C identifier."""
    unit: float
    """The float reference's value for one count."""
    bound: float
    """The C may differ from the reference by this many counts..."""
    relative_bound: float = 0.0
    """...plus this share of the reference's size."""
    outliers: float = 0.0
    """The share of frames that may break the bound. For features that jump, such as a count."""


@dataclass(frozen=True)
class Table:
    """Becomes `static const FOG_ROM <c_type> fog_<name>[]`."""

    c_type: str
    values: Sequence[int | str]


@dataclass(frozen=True)
class Kernel:
    name: str
    """The C has `fog_<name>_t`, `fog_<name>_add`, `fog_<name>_read` and, where a state of all
    zeros will not do, `fog_<name>_init`."""
    sources: tuple[str, ...]
    """Stems in firmware_templates/kernels, each after those that it uses. `math` comes first."""
    hop: int
    """Samples per decision."""
    warmup: int
    """Hops at the start that give no decision."""
    features: tuple[Feature, ...]
    constants: Mapping[str, int] = field(default_factory=dict)
    """Become `FOG_<name>`."""
    tables: Mapping[str, Table] = field(default_factory=dict)
    feature_bits: int = 16
    wiring: str | None = None
    """A template in firmware_templates, rendered with `context` after the sources."""
    context: Mapping[str, Any] = field(default_factory=dict)
    wake_samples: int | None = None
    """For a kernel that rests, and so has `fog_<name>_resting`: how many samples it goes on
    ignoring the gyroscope for, after the decision at which it woke."""


def settings_of(detector: Detector) -> Any:
    kind = method_named(detector.method).settings
    try:
        return msgspec.convert(detector.settings, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"the {detector.method} settings are not valid: {error}") from None


def kernel_of(detector: Detector) -> Kernel:
    """Also refuses a detector whose parts do not fit each other."""
    kernel = method_named(detector.method).kernel(detector.inputs, settings_of(detector))
    limit = 2 ** (kernel.feature_bits - 1)
    for feature, constant in detector.classifier.comparisons():
        if feature >= len(kernel.features):
            raise InputError(
                f"the classifier reads feature {feature}, but there are {len(kernel.features)}"
            )
        if not -limit <= constant < limit - 1:
            raise InputError(f"the threshold {constant} does not fit {kernel.feature_bits} bits")
    return kernel
