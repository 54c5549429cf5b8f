"""The freeze index of Moore et al. (2008), with the total power of Bächlin et al. (2010).

The bands come from Butterworth filters where the papers use an FFT, so no window is stored.
"""

import numpy as np
from scipy import signal

from fogsmith.arrays import Floats
from fogsmith.methods.freeze_index import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.reference.vertical import vertical_g


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """Per hop: log2 of the freeze index, and log2 of both bands' power in g²."""
    rate = inputs.rate_hz
    hop = round(rate * spec.STEP_S)
    blocks = round(settings.window_s * rate / hop)

    def filtered(values: Floats, order: int, hz: float, kind: str) -> Floats:
        sections = signal.butter(order, hz, kind, fs=rate, output="sos")
        return np.asarray(signal.sosfilt(sections, values))

    def power(band: Floats) -> Floats:
        per_hop = np.mean(np.clip(band, -4, 4).reshape(-1, hop) ** 2, axis=1)
        return np.asarray(
            np.convolve(per_hop, np.full(blocks, 1 / blocks))[: len(per_hop)] + spec.FLOOR_G**2
        )

    vertical = vertical_g(samples, hop)
    motion = filtered(vertical - vertical[0], 2, spec.LOCOMOTOR_HZ, "high")
    locomotor = power(filtered(motion, 3, spec.SPLIT_HZ, "low"))
    freeze = power(filtered(filtered(motion, 3, spec.SPLIT_HZ, "high"), 2, spec.FREEZE_HZ, "low"))
    return np.asarray(np.log2(np.column_stack([freeze / locomotor, freeze + locomotor])))
