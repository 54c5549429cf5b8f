"""Constants for kernels/stride.c."""

from fogsmith.emit.fixed import scale
from fogsmith.emit.kernel import Feature, Kernel
from fogsmith.methods.stride import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.odometer import kernel as odometer
from fogsmith.odometer.settings import AXIS_UNIT

FOGC_UNIT = 2**-15
ACTIVITY_UNIT_DPS = 1 / 16


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    rate = inputs.rate_hz
    shared = odometer.constants(inputs.channels, rate, settings.mounting, "stride")
    stir = inputs.channels[3].per_count / AXIS_UNIT / ACTIVITY_UNIT_DPS
    return Kernel(
        name="stride",
        sources=(*odometer.SOURCES, "stride"),
        hop=round(rate * settings.step_s),
        warmup=0,
        features=(
            Feature("fogc", FOGC_UNIT, 2, relative_bound=0.05),
            Feature("activity", ACTIVITY_UNIT_DPS, 2, relative_bound=1e-4),
            odometer.length_feature("length"),
            Feature("cadence", 2**-12, 1),
            Feature("duration", 1 / rate, 0.01),
            Feature("age", 1 / rate, 0.01),
        ),
        constants={
            **shared,
            "RATE_Q16": round(rate * 2**16),
            "PAUSE": round(spec.PAUSE_S * rate),
            "OVERDUE": round(spec.OVERDUE_S * rate),
            "STALLED_Q15": round(spec.STALLED_FOGC / FOGC_UNIT),
            "ACTIVITY_HOPS": spec.ACTIVITY_HOPS,
            **scale("STIR", 2 * stir),
        },
        tables=odometer.tables(settings.mounting),
    )
