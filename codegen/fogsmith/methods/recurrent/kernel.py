"""Constants and tables for kernels/recurrent.c and the kernels that it uses."""

import math
from dataclasses import replace

from fogsmith.bands import kernel as bands
from fogsmith.bands import settings as band_spec
from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.methods.recurrent import settings as spec
from fogsmith.model.inputs import Inputs

# The units in motion.c and motion_gyro.c.
_CHANGE_G, _BAND_G, _RATE_DPS = 2**-11, 2**-13, 2**-5
_SQUARE_SHIFT = 4
_GAIN_BITS = 9
"""Few enough that the LSM6's scales become shifts, which is 0.06% off."""
INPUT_BOUND_COUNTS = 6.0
NETWORK_BOUND_LOGITS = 0.25


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    base, plan = bands.kernel(inputs, "recurrent"), band_spec.plan(inputs)
    names = spec.input_names(gyro=inputs.has_gyro)
    # A change from one step to the next shrinks as the steps come faster.
    per_step = band_spec.DESIGN_HZ / plan.step_hz

    def summed_floor(name: str, floor: float) -> dict[str, int]:
        return bands.floor(name, plan.steps * floor**2 / 2**_SQUARE_SHIFT)

    constants = {
        **base.constants,
        "UNITS": spec.UNITS,
        "INPUTS": len(names),
        "REST_RADIUS": spec.rest_radius_counts(inputs.channels[0].per_count),
        "REST_HOPS": spec.REST_HOPS,
        **_gain("ACC", inputs.channels[0].per_count / plan.merge / _CHANGE_G),
        **summed_floor("UP_STEP", band_spec.FLOOR_G / _BAND_G),
        **summed_floor("UP_TREMBLE", spec.VERTICAL_TREMBLE_FLOOR_G * per_step / _BAND_G),
        "CHANGE_RHYTHM_FLOOR": round((spec.CHANGE_RHYTHM_FLOOR_G / _BAND_G) ** 2),
    }
    own: tuple[str, ...] = ("network", "recurrent")
    if inputs.has_gyro:
        own = ("motion_gyro", "network", "recurrent_gyro")
        constants |= {
            **_gain("GYRO", inputs.channels[3].per_count / plan.merge / _RATE_DPS),
            **summed_floor("JITTER", spec.JITTER_FLOOR_DPS * per_step / _RATE_DPS),
            "SWING_RHYTHM_FLOOR": round((spec.SWING_RHYTHM_FLOOR_DPS / _RATE_DPS) ** 2),
            "WAKE_HOPS": spec.WAKE_HOPS,
        }
    return replace(
        base,
        name=own[-1],
        sources=(*base.sources, "rest", "motion", *own),
        features=(
            *base.features,
            Feature("network", 2**-spec.VALUE_BITS, NETWORK_BOUND_LOGITS * 2**spec.VALUE_BITS),
            Feature("resting", 1, 0),
            *(Feature(f"hop_{name}", 2**-spec.INPUT_BITS, INPUT_BOUND_COUNTS) for name in names),
        ),
        constants=constants,
        tables={**base.tables, **_tables(settings, gyro=inputs.has_gyro)},
        wake_samples=spec.WAKE_HOPS * base.hop,
    )


def _gain(name: str, factor: float) -> dict[str, int]:
    """In lowest terms, so that a power of two becomes a shift."""
    mantissa, exponent = math.frexp(factor)
    gain, shift = round(mantissa * 2**_GAIN_BITS), _GAIN_BITS - exponent
    while gain % 2 == 0 and shift > 0:
        gain, shift = gain // 2, shift - 1
    return {f"{name}_GAIN": gain, f"{name}_SHIFT": shift}


def _tables(settings: spec.Settings, *, gyro: bool) -> dict[str, Table]:
    tables = {}
    for name, (units, width) in spec.shapes(gyro=gyro).items():
        layer: spec.Layer = getattr(settings, name)
        if [len(row) for row in layer.weights] != [width] * units or len(layer.biases) != units:
            raise InputError(f"the network's {name} layer must have {units} units of {width}")
        half = 2 ** (spec.input_bits(name) + spec.WEIGHT_BITS - spec.VALUE_BITS - 1)
        tables[f"{name}_pairs"] = Table("int32_t", _pairs(layer))
        tables[f"{name}_biases"] = Table("int32_t", [bias + half for bias in layer.biases])
    return tables


def _pairs(layer: spec.Layer) -> list[int]:
    """Two weights to a word, as a Cortex-M4 multiplies them. Short rows are filled with zeros."""
    flat = [weight for row in layer.weights for weight in row + (0,) * (spec.UNITS - len(row))]
    return [high << 16 | low & 0xFFFF for low, high in zip(flat[::2], flat[1::2], strict=True)]
