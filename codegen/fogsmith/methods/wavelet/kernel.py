"""Constants for kernels/wavelet.c."""

import cmath
import math
from statistics import geometric_mean

from fogsmith.emit.fixed import scale, svf
from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.methods.wavelet import settings as spec
from fogsmith.model.inputs import ACC, Inputs

RATES_HZ = (32, 256)
DETAILS = spec.WINDOW_STEPS * (2**spec.LEVELS - 1)
FEATURES = (Feature("wavelet_index_log2", 2**-10, 20), Feature("freeze_detail_log2", 2**-10, 20))


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    if tuple(channel.name for channel in inputs.channels) != ACC or len(set(inputs.per_count)) > 1:
        raise InputError("the wavelet method takes acc_x, acc_y and acc_z, on one scale")
    rate = inputs.rate_hz
    if not RATES_HZ[0] <= rate <= RATES_HZ[1]:
        raise InputError(
            f"the wavelet method has headroom from {RATES_HZ[0]} to {RATES_HZ[1]} Hz, "
            f"not at {rate:g} Hz"
        )
    hop = round(rate * spec.STEP_S)
    bands = [_band_pass(*band_hz, rate) for band_hz in spec.BANDS_HZ]
    sections = [section for band, _ in bands for section in band]
    g_per_count = inputs.channels[0].per_count
    sum_of_1g = DETAILS * 2**19
    return Kernel(
        name="wavelet",
        sources=("math", "svf", "vertical", "grid", "wavelet"),
        hop=hop,
        warmup=spec.WINDOW_STEPS - 1,
        features=FEATURES,
        constants={
            **scale("GRAVITY", g_per_count * 2**14 / (16 * hop)),
            **scale("VERTICAL", g_per_count * 2**6),
            "LOCOMOTOR_FLOOR": round(spec.FLOORS_G[0] * sum_of_1g),
            "FREEZE_FLOOR": round(spec.FLOORS_G[1] * sum_of_1g),
            "ONE_G_LOG2_Q15": round(math.log2(sum_of_1g) * 2**15),
        },
        tables={
            **{
                name.lower(): Table("uint16_t", [section[name] for section in sections])
                for name in sections[0]
            },
            "band_gain_q15": Table("uint16_t", [round(gain / 2 * 2**15) for _, gain in bands]),
            "haar_scale_q15": Table(
                "uint16_t", [round(2 ** (15 - level / 2)) for level in range(1, spec.LEVELS + 1)]
            ),
        },
    )


def _band_pass(low_hz: float, high_hz: float, rate_hz: float) -> tuple[list[dict[str, int]], float]:
    """A Butterworth band-pass as resonators, and the gain that follows each.

    The most damped comes first, and low and high ones alternate, so that no signal swells.
    """
    low, high = (math.tan(math.pi * hz / rate_hz) for hz in (low_hz, high_hz))
    width, centre = high - low, math.sqrt(low * high)
    resonators = [(centre, width / centre)]
    for step in range(1, spec.ORDER // 2 + 1):
        half = -cmath.exp(1j * math.pi * step / spec.ORDER) * width / 2
        root = cmath.sqrt(half**2 - centre**2)
        resonators += [(abs(p), -2 * p.real / abs(p)) for p in (half + root, half - root)]
    # Low frequencies round coarsely in Q15. The damping and the gain make up for most of that.
    rounded = [round(frequency * 2**15) / 2**15 for frequency, _ in resonators]
    sections = [
        svf("SECTION", math.atan(held) * rate_hz / math.pi, rate_hz, damping * frequency / held)
        for held, (frequency, damping) in zip(rounded, resonators, strict=True)
    ]
    return sections, width / geometric_mean(rounded)
