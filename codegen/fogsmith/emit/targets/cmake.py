"""The C, its self-test and a CMake project for both."""

from fogsmith.arrays import Ints
from fogsmith.emit.c import detector_sources
from fogsmith.emit.layout import laid_out
from fogsmith.emit.names import prefix_for
from fogsmith.emit.selftest import selftest_sources
from fogsmith.emit.templates import render
from fogsmith.model.model import Model


def project_sources(model: Model, golden: Ints) -> dict[str, str]:
    """By their paths in a build folder. `golden` is the harness's rows for the golden signal."""
    selftest = laid_out(selftest_sources(model, golden))
    return {
        **{f"src/{name}": text for name, text in detector_sources(model).items()},
        **{f"selftest/{name}": text for name, text in selftest.items()},
        "CMakeLists.txt": render("cmake/CMakeLists.txt.j2", prefix=prefix_for(model)),
    }
