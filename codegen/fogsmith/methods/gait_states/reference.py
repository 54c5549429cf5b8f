"""The inputs to the rules of Djurić-Jovičić et al. (2010), section II.D."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.methods.gait_states import paper
from fogsmith.methods.gait_states import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.odometer.reference import Motion, lengths_m
from fogsmith.odometer.swings import cut_strides, pitch_dps


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """Per hop, in the order of model/gait_rules.py: energies as log2 of g² or (deg/s)², times in
    seconds, the length in metres and the shape in deg/s."""
    rate = inputs.rate_hz
    hop = round(rate * spec.STEP_S)
    index = np.arange(len(samples) // hop)
    is_papers = settings.energy == "paper"
    if is_papers:
        acc, gyro, thigh = paper.energies(samples, rate, settings)[hop - 1 :: hop].T
    else:
        acc, gyro, thigh = (_variance(axes, hop) for axes in np.split(samples, 3, axis=1))
    stirs = (acc > settings.moving_g**2) | (gyro > settings.moving_dps**2)
    if not is_papers:
        # The first window is half empty, and gravity would pass for a movement.
        stirs[:1] = False
    calm = hops_since(stirs)
    most = spec.THIGH_WINDOWS[settings.energy]
    windows = most if is_papers else np.clip(calm - settings.pause_hops, 1, most)
    totals = np.append(0, np.cumsum(thigh))
    thigh = (totals[1:] - totals[np.maximum(index + 1 - windows, 0)]) / windows
    moving = np.minimum(hops_since(calm > settings.pause_hops), index + 1)

    find = paper.movements if settings.displacement == "paper" else _strides
    known, landed, length_m = find(samples, rate, settings)
    points = landed[:, None] - spec.shape_lags(rate)
    pitch = pitch_dps(samples[:, 3:6], settings.mounting)
    shapes = np.where(points >= 0, pitch[np.maximum(points, 0)], 0)
    steps = np.column_stack([(known - landed) / rate, length_m, shapes])
    done = np.searchsorted(known // hop, index, side="right")
    age = hops_since(np.isin(index, known // hop))

    floors = np.array([spec.FLOOR_G, spec.FLOOR_DPS, spec.FLOOR_DPS]) ** 2
    return np.column_stack(
        [
            np.log2(np.column_stack([acc, gyro, thigh]) + floors),
            np.column_stack([moving, age]) * hop / rate,
            np.pad(steps, ((1, 0), (0, 0)))[done],
        ]
    )


def hops_since(events: Flags) -> Ints:
    """0 at an event, and very many before the first."""
    index = np.arange(len(events))
    return index - np.maximum.accumulate(np.where(events, index, -(2**30)))


def _variance(axes: Floats, hop: int) -> Floats:
    """Summed over the axes, in the window that ends with each hop."""
    size = spec.WINDOW_HOPS * hop
    windows = sliding_window_view(np.pad(axes, ((size - hop, 0), (0, 0))), size, axis=0)[::hop]
    return np.asarray(windows.var(axis=2).sum(axis=1))


def _strides(samples: Floats, rate_hz: float, settings: spec.Settings) -> tuple[Ints, Ints, Floats]:
    """As `paper.movements`, from the odometer."""
    cuts = cut_strides(samples[:, 3:6], rate_hz, settings.mounting)
    known, landed = np.array([(c.known, c.swing.landed) for c in cuts], dtype=int).reshape(-1, 2).T
    return known, landed, lengths_m(Motion.of(samples, rate_hz), cuts, settings.mounting)
