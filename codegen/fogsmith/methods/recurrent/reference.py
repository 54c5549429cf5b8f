"""The rest rule, the network's inputs and the network, in floating point."""

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.bands import settings as band_spec
from fogsmith.bands.reference import Bands, bands_of, dot, low_pass, means, over_floor
from fogsmith.methods.recurrent import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.reference.filters import one_pole


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """A row per hop: the bands' features, the network's logit, rest, and the network's inputs."""
    plan = band_spec.plan(inputs)
    hop = plan.merge * plan.steps
    samples = samples[: len(samples) // hop * hop].copy()
    resting = _resting(samples[:, :3], inputs.channels[0].per_count, hop)
    ignored = np.convolve(resting, [0, *[1] * (spec.WAKE_HOPS + 1)])[: len(resting)] > 0
    samples[np.repeat(ignored, hop), 3:] = 0
    bands, awake = bands_of(samples, inputs), ~resting
    columns = _motion(samples[:, :3], plan, bands, awake)
    if inputs.has_gyro:
        columns += _rotation(samples[:, 3:], plan, bands, awake, ignored)
    told = np.column_stack(columns)
    own = np.zeros((len(resting), 2 + told.shape[1]))
    own[awake] = np.column_stack([network(told, settings), np.zeros(len(told)), told])
    own[resting, 1] = 1
    return np.column_stack([bands.features, own])


def network(inputs: Floats, settings: spec.Settings) -> Floats:
    """The logit of a freeze, for each row of inputs in turn."""

    def layer(name: str, values: Floats) -> Floats:
        stored: spec.Layer = getattr(settings, name)
        biases = np.array(stored.biases) / 2 ** spec.input_bits(name)
        return np.asarray((values @ np.array(stored.weights).T + biases) / 2**spec.WEIGHT_BITS)

    sensed = np.clip(layer("sense", inputs), 0, spec.LARGEST_VALUE)
    shares = np.clip(layer("gate", sensed), spec.SLOWEST_GATE, 1) ** 2
    candidates = np.clip(layer("candidate", sensed), -1, 1)
    memories, memory = np.empty_like(shares), np.zeros(spec.UNITS)
    for index, (share, candidate) in enumerate(zip(shares, candidates, strict=True)):
        memory = memories[index] = memory + share * (candidate - memory)
    return layer("output", np.clip(layer("mix", memories), 0, spec.LARGEST_VALUE))[:, 0]


def _resting(acc_g: Floats, g_per_count: float, hop: int) -> Flags:
    counts = np.rint(acc_g / g_per_count).reshape(-1, hop, 3)
    away = counts - _delayed(counts[:, -1], 1)[:, None]
    moved = (np.sum(away**2, axis=2) > spec.rest_radius_counts(g_per_count) ** 2).any(axis=1)
    index = np.arange(len(moved))
    return np.asarray(index - np.maximum.accumulate(np.where(moved, index, -1)) >= spec.REST_HOPS)


def _motion(acc_g: Floats, plan: band_spec.Plan, bands: Bands, awake: Flags) -> list[Floats]:
    up = np.repeat(_delayed(bands.up, 1), plan.steps, axis=0)
    vertical = dot(_changes(acc_g, plan, spec.CHANGE_LIMIT_G), up)
    for _ in range(3):
        vertical = low_pass(vertical, plan.fast_64ths / 64)
    keep, limit = 1 - plan.slow_64ths / 64, band_spec.LIMIT_G
    step = np.clip(one_pole(vertical, keep, keep), -limit, limit)
    tremble = np.clip(np.diff(step, prepend=0), -limit, limit) * plan.step_hz / band_spec.DESIGN_HZ
    levels = [
        *(bands.levels[name].own for name in ("step", "tremble", "stride", "lift")),
        bands.levels["tilt"].now,
        bands.levels["stride"].peak,
        over_floor(means(step**2, plan.steps), band_spec.FLOOR_G),
        over_floor(means(tremble**2, plan.steps), spec.VERTICAL_TREMBLE_FLOOR_G),
    ]
    rhythm = _rhythm(bands.change[awake], spec.CHANGE_RHYTHM_FLOOR_G, limit)
    return [level[awake] for level in levels] + rhythm


def _rotation(
    rate_dps: Floats, plan: band_spec.Plan, bands: Bands, awake: Flags, ignored: Flags
) -> list[Floats]:
    changes = _changes(rate_dps, plan, band_spec.LIMIT_DPS) * plan.step_hz / band_spec.DESIGN_HZ
    jitter = np.where(ignored, 0, means(dot(changes, changes), plan.steps))
    turning = low_pass(bands.along[awake], 1 / spec.TURNING_HOPS)
    return [
        bands.levels["swing"].own[awake],
        bands.levels["turn"].own[awake],
        over_floor(turning**2, band_spec.FLOOR_DPS),
        over_floor(jitter[awake], spec.JITTER_FLOOR_DPS),
        *_rhythm(bands.across[awake], spec.SWING_RHYTHM_FLOOR_DPS, band_spec.LIMIT_DPS),
    ]


def _changes(values: Floats, plan: band_spec.Plan, limit: float) -> Floats:
    return np.asarray(np.clip(np.diff(means(values, plan.merge), axis=0, prepend=0), -limit, limit))


def _rhythm(vectors: Floats, floor: float, limit: float) -> list[Floats]:
    def level(values: Floats) -> Floats:
        return over_floor(np.sum(np.clip(values, -limit, limit) ** 2, axis=1), floor)

    pasts = (_delayed(vectors, hops) for hops in (1, 2))
    return [level(vectors + past) - level(vectors - past) for past in pasts]


def _delayed(rows: Floats, count: int) -> Floats:
    return np.concatenate([np.zeros((count, *rows.shape[1:])), rows])[: len(rows)]
