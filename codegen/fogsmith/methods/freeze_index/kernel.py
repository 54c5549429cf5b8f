"""Constants for kernels/freeze_index.c."""

import math

from fogsmith.emit.fixed import pole, scale, svf
from fogsmith.emit.kernel import Feature, Kernel
from fogsmith.errors import InputError
from fogsmith.methods.freeze_index import settings as spec
from fogsmith.model.inputs import ACC, Inputs

MAX_RATE_HZ = 500
MAX_BLOCKS = 64
FEATURES = (Feature("freeze_index_log2", 2**-10, 40), Feature("power_log2", 2**-10, 40))


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    if tuple(channel.name for channel in inputs.channels) != ACC or len(set(inputs.per_count)) > 1:
        raise InputError("the freeze index takes acc_x, acc_y and acc_z, on one scale")
    rate = inputs.rate_hz
    if rate > MAX_RATE_HZ:
        raise InputError(f"the freeze index has headroom up to {MAX_RATE_HZ} Hz, not {rate:g} Hz")
    filters = {
        **svf("DRIFT", spec.LOCOMOTOR_HZ, rate, math.sqrt(2)),
        **svf("SPLIT", spec.SPLIT_HZ, rate, 1.0),
        **pole("SPLIT_POLE", spec.SPLIT_HZ, rate),
        **svf("NOISE", spec.FREEZE_HZ, rate, math.sqrt(2)),
    }
    hop = round(rate * spec.STEP_S)
    blocks = round(settings.window_s * rate / hop)
    if not 1 <= blocks <= MAX_BLOCKS:
        raise InputError(
            f"the freeze index has headroom for windows of {spec.STEP_S:g} to "
            f"{MAX_BLOCKS * spec.STEP_S:g} s, not {settings.window_s:g} s"
        )
    g_per_count = inputs.channels[0].per_count
    energy_of_1g = blocks * hop * 2**26
    return Kernel(
        name="freeze_index",
        sources=("math", "svf", "vertical", "freeze_index"),
        hop=hop,
        warmup=min(blocks - 1, 7),
        features=FEATURES,
        constants={
            "WINDOW_BLOCKS": blocks,
            **scale("GRAVITY", g_per_count * 2**14 / (16 * hop)),
            **scale("VERTICAL", g_per_count * 2**6),
            **filters,
            "FLOOR_ENERGY": round(spec.FLOOR_G**2 * energy_of_1g),
            "ONE_G_LOG2_Q15": round(math.log2(energy_of_1g) * 2**15),
        },
    )
