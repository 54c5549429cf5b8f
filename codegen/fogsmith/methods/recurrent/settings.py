"""The network's weights, and the definition of its inputs. docs/methods/recurrent.md has more."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.inputs import Data

UNITS = 16
ACC_INPUTS = (
    *("step", "tremble", "stride", "lift", "tilt", "peak"),
    *("vertical_step", "vertical_tremble", "change_like_1", "change_like_2"),
)
GYRO_INPUTS = ("swing", "turn", "turning", "jitter", "swing_like_1", "swing_like_2")

INPUT_BITS, WEIGHT_BITS, VALUE_BITS = 6, 11, 10
"""The fractional bits of the network's inputs, of its weights, and of all its other values."""
LARGEST_WEIGHT = 2**13 - 1
LARGEST_VALUE = 4.0
SLOWEST_GATE = 102 / 2**VALUE_BITS
"""Its square is the share of the memory that a hop replaces, so the longest memory is 25 s."""

# Noise floors, as for the bands.
VERTICAL_TREMBLE_FLOOR_G = 0.006
CHANGE_RHYTHM_FLOOR_G = 0.03
JITTER_FLOOR_DPS = 2.0
SWING_RHYTHM_FLOOR_DPS = 4.0
CHANGE_LIMIT_G = 8.0
TURNING_HOPS = 8

REST_RADIUS_G = 0.05
REST_HOPS = 24
WAKE_HOPS = 2
"""Time for a gyroscope to start, and for firmware to notice that it should."""

Weight = Annotated[int, Meta(ge=-LARGEST_WEIGHT, le=LARGEST_WEIGHT)]
Bias = Annotated[int, Meta(ge=-(2**27), le=2**27)]


class Layer(Data, frozen=True):
    weights: tuple[tuple[Weight, ...], ...]
    """A row for each unit."""
    biases: tuple[Bias, ...]
    """On the scale of a weight times one of the layer's inputs."""


class Settings(Data, frozen=True):
    sense: Layer
    gate: Layer
    candidate: Layer
    mix: Layer
    output: Layer


def input_names(*, gyro: bool) -> tuple[str, ...]:
    return ACC_INPUTS + GYRO_INPUTS if gyro else ACC_INPUTS


def shapes(*, gyro: bool) -> dict[str, tuple[int, int]]:
    """Each layer's units and inputs."""
    hidden = dict.fromkeys(("gate", "candidate", "mix"), (UNITS, UNITS))
    return {"sense": (UNITS, len(input_names(gyro=gyro))), **hidden, "output": (1, UNITS)}


def input_bits(layer: str) -> int:
    return INPUT_BITS if layer == "sense" else VALUE_BITS


def rest_radius_counts(g_per_count: float) -> int:
    return round(REST_RADIUS_G / g_per_count)
