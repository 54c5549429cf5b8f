"""The C statements that compute the chosen features of one signal, and no others."""

from collections.abc import Iterator, Mapping

from fogsmith.methods.rusboost.settings import Entry

_RUN_LIMITS = {
    "reversal": "-FOG_REVERSAL_STEP, INT32_MAX",
    "deviation": "-FOG_DEVIATION_STEP, FOG_DEVIATION_STEP",
}
_RUNS = {"count": "runs.count", "duration": "runs.samples", "length": "runs.length_um"}
_HAAR = {
    "variance": "fog_spread(c, FOG_HALF)",
    "max": "fog_highest(c, FOG_HALF)",
    "min": "fog_lowest(c, FOG_HALF)",
    "mean": "fog_average(c, FOG_HALF)",
    "energy_mean": "fog_rms(c, FOG_HALF)",
}
_RECTIFIED = {"energy_max": _HAAR["max"], "energy_min": _HAAR["min"]}
_FFT = {
    "power": "fog_band_root(power, 1U, FOG_HALF, 0U)",
    "dominant": "fog_dominant_bin(power)",
    "max": "fog_root(fog_peak_power(power))",
    "min": "fog_root(fog_trough_power(power))",
    "mean": "fog_mean_amplitude(power)",
    "locomotor": "fog_band_root(power, 1U, FOG_FREEZE_FIRST - 1, 0U)",
    "freeze": "fog_band_root(power, FOG_FREEZE_FIRST, FOG_FREEZE_LAST, 0U)",
    "index": "fog_band_ratio_q16(power)",
}
_WIDTH = 96


def statements(entries: Mapping[str, Entry], load: str, rescale: str | None) -> Iterator[str]:
    """`load` fills the window `x`, and `rescale` then brings it to the signal's unit.

    The order matters: runs are of raw steps, and the spectrum spoils the window.
    """
    families = {entry.family for entry in entries.values()}

    def assigned(family: str, calls: Mapping[str, str]) -> Iterator[str]:
        for name, entry in entries.items():
            if entry.family == family and entry.measure in calls:
                target, value = f"f[FOG_F_{name.upper()}] =", f"{calls[entry.measure]};"
                fits = len(target) + len(value) < _WIDTH
                yield from [f"{target} {value}"] if fits else [target, f"    {value}"]

    if "weight" in families:
        shifts = "fog_weight_shifts(&r->feet[0], &r->feet[1], fog_oldest(r))"
        yield from assigned("weight", {"shifts": shifts})
        return
    yield "int32_t x[FOG_WINDOW];"
    yield load
    for family in families & _RUN_LIMITS.keys():
        yield "fog_runs_t runs;"
        yield f"fog_runs_outside(x, {_RUN_LIMITS[family]}, &runs);"
        yield from assigned(family, _RUNS)
    if rescale and families - _RUN_LIMITS.keys():
        yield rescale
    yield from assigned("time", {"cv": "fog_variation_q16(x)"})
    if families & {"approx", "detail"}:
        yield "int32_t c[FOG_HALF];"
    for family, sign in (("approx", 1), ("detail", -1)):
        if family in families:
            yield f"fog_haar_level(x, {sign}, c);"
            yield from assigned(family, _HAAR)
            if sizes := list(assigned(family, _RECTIFIED)):
                yield from ["fog_rectify(c);", *sizes]
    if "fft" in families:
        yield "uint64_t power[FOG_HALF];"
        yield "fog_spectrum(x, power);"
        yield from assigned("fft", _FFT)
