"""The folded transform in kernels/spectrum.c, against the plain sums that it stands for."""

import numpy as np
import pytest

from fogsmith.emit.templates import source
from fogsmith.methods.rusboost.kernel import RATES_HZ, spectrum_tables
from fogsmith_sim.host import Host
from fogsmith_sim.toolchain import build_library

RUN = """
uint32_t run(const int32_t *x, uint32_t count, int32_t *out, uint32_t rows) {
    for (uint32_t row = 0; row < rows; row++)
        fog_spectrum(x + row * FOG_WINDOW, (uint64_t *)(out + row * FOG_WINDOW));
    return rows;
}
"""


def test_the_tables_of_every_window_are_exactly_symmetric():
    for window in range(RATES_HZ[0], RATES_HZ[1] + 1, 2):
        tables = spectrum_tables(window)
        cosine, sine = (np.array(tables[name].values) for name in ("cosine_q32", "sine_q32"))
        mirrored = window // 2 - np.arange(window)
        assert np.array_equal(cosine[mirrored], -cosine)
        assert np.array_equal(sine[mirrored], sine)
        assert np.array_equal(np.roll(sine, window // 2), -sine)


@pytest.mark.parametrize("window", [20, 50, 52, 256])
def test_full_scale_windows_give_the_powers_of_a_direct_transform(window):
    tables, half = spectrum_tables(window), window // 2
    macros = {"ROM": "", "OUTLINE": "", "WINDOW": window, "HALF": half}
    code = "".join(f"#include <{name}.h>\n" for name in ("stdbool", "stddef", "stdint"))
    code += "".join(f"#define FOG_{name} {value}\n" for name, value in macros.items())
    for name, table in tables.items():
        code += f"static const {table.c_type} fog_{name}[] = {{{str(table.values)[1:-1]}}};\n"
    code += source("kernels/math.c") + source("kernels/spectrum.c").split("/* The root of the")[0]
    x = np.random.default_rng(window).integers(-(2**25), 2**25, (20, window))
    x[0], x[1] = 2**25, 2**25 * (-1) ** np.arange(window)
    got = Host(build_library({"s.c": code + RUN})).call("run", x.astype(np.int32), *x.shape)

    phases = np.outer(np.arange(window), np.arange(1, half + 1)) % window
    real, imaginary = (x @ np.array(tables[n].values)[phases] for n in ("cosine_q32", "sine_q32"))
    real[:, -1] //= 2
    power = ((real + 2**31) >> 32) ** 2 + ((imaginary + 2**31) >> 32) ** 2
    assert np.array_equal(got.view(np.int64), power)
