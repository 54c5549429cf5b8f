"""Trains the network with JAX, and rounds it to the integers that the C computes with."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax

from fogsmith.arrays import Floats
from fogsmith.methods.recurrent import settings as spec
from fogsmith.methods.recurrent.shipped.batches import ACC, NAMES, Batches
from fogsmith.methods.recurrent.shipped.streams import Stream

BATCHES = 2000
LEARNING_RATE = 8e-3
WEIGHT_DECAY = 0.5
"""Strong, since 37 patients are few, and a freer network learns them by heart."""
_WARM_UP_BATCHES = 50
_OUTPUT_GAIN = 2.0

Layers = dict[str, tuple[Any, Any]]
"""Each layer's weights, with a row for each input, and its biases."""


def trained_network(
    streams: Sequence[Stream], count: int = BATCHES
) -> tuple[spec.Settings, spec.Layer]:
    random, batches = np.random.default_rng(0), Batches(streams)
    layers = first_layers(random)
    state = _optimiser(count).init(layers)
    for drawn in batches.draw(count, random):
        layers, state = _learner(count)(layers, state, drawn)
    return exported(layers, batches)


def exported(layers: Layers, batches: Batches) -> tuple[spec.Settings, spec.Layer]:
    """The network for six axes, and the first layer that takes its place for three."""
    found = {name: tuple(np.asarray(part, dtype=float) for part in layers[name]) for name in layers}
    weights, biases = found.pop("sense")
    found["output"] = tuple(_OUTPUT_GAIN * part for part in found["output"])

    def sense(count: int, biases: Floats) -> spec.Layer:
        """It takes in the scaling of the inputs, which then costs the C nothing."""
        scaled = batches.matrix[:count, :count] @ weights[:count] * 2**spec.INPUT_BITS
        return _rounded("sense", scaled, biases + batches.shift[:count] @ weights[:count])

    others = {name: _rounded(name, *layer) for name, layer in found.items()}
    return spec.Settings(sense(len(NAMES), biases + weights[-1]), **others), sense(ACC, biases)


def first_layers(random: np.random.Generator) -> Layers:
    def weights(inputs: int, units: int, size: float) -> Floats:
        return random.normal(0, size / inputs**0.5, (inputs, units))

    units, slightly_on = spec.UNITS, np.full(spec.UNITS, 0.1)
    layers = {
        "sense": (weights(len(NAMES) + 1, units, 1.4), slightly_on),
        # Memories of 1 to 25 hops.
        "gate": (weights(units, units, 0.1), np.geomspace(0.9, 0.2, units)),
        "candidate": (weights(units, units, 0.7), np.zeros(units)),
        "mix": (weights(units, units, 1.4), slightly_on),
        "output": (weights(units, 1, 1.0), np.full(1, -1.0)),
    }
    return {name: (jnp.asarray(w), jnp.asarray(b)) for name, (w, b) in layers.items()}


def logits(layers: Layers, inputs: Any) -> Any:
    """As reference.network, for many stretches at once."""

    def layer(name: str, values: Any, least: float, most: float) -> Any:
        return jnp.clip(values @ layers[name][0] + layers[name][1], least, most)

    def remember(memory: Any, hop: tuple[Any, Any]) -> tuple[Any, Any]:
        memory = memory * hop[0] + hop[1]
        return memory, memory

    sensed = layer("sense", inputs, 0, spec.LARGEST_VALUE)
    shares = layer("gate", sensed, spec.SLOWEST_GATE, 1) ** 2
    hops = (1 - shares, shares * layer("candidate", sensed, -1, 1))
    memories = jax.lax.scan(remember, jnp.zeros_like(shares[0]), hops)[1]
    mixed = layer("mix", memories, 0, spec.LARGEST_VALUE)
    return _OUTPUT_GAIN * (mixed @ layers["output"][0] + layers["output"][1])[..., 0]


def _loss(layers: Layers, inputs: Any, frozen: Any, weight: Any, margin: Any) -> Any:
    losses = optax.sigmoid_binary_cross_entropy(logits(layers, inputs) + margin, frozen)
    return (weight * losses).mean()


def _optimiser(count: int) -> Any:
    rate = optax.warmup_cosine_decay_schedule(0, LEARNING_RATE, _WARM_UP_BATCHES, count)
    decayed = dict.fromkeys(spec.shapes(gyro=True), (True, False))
    adam = optax.adamw(rate, weight_decay=WEIGHT_DECAY, mask=decayed)
    return optax.chain(optax.clip_by_global_norm(1.0), adam)


@cache
def _learner(count: int) -> Any:
    """Learns from many batches in one compiled call."""

    def step(carried: tuple[Layers, Any], batch: Any) -> tuple[tuple[Layers, Any], None]:
        layers, state = carried
        updates, state = _optimiser(count).update(jax.grad(_loss)(layers, *batch), state, layers)
        return (optax.apply_updates(layers, updates), state), None

    return jax.jit(lambda layers, state, drawn: jax.lax.scan(step, (layers, state), drawn)[0])


def _rounded(name: str, weights: Floats, biases: Floats) -> spec.Layer:
    rows = np.rint(weights.T * 2**spec.WEIGHT_BITS).astype(int)
    if np.abs(rows).max() > spec.LARGEST_WEIGHT:
        raise ValueError(f"a weight of the {name} layer is too large for the C")
    scaled = np.rint(biases * 2 ** (spec.WEIGHT_BITS + spec.input_bits(name))).astype(int)
    return spec.Layer(tuple(map(tuple, rows.tolist())), tuple(scaled.tolist()))
