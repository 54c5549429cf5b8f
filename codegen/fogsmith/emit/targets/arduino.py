"""The C as an Arduino library, and as the zip that the IDE installs."""

import io
import zipfile
from collections.abc import Mapping

from fogsmith.arrays import Ints
from fogsmith.emit.c import draft_sources
from fogsmith.emit.layout import laid_out
from fogsmith.emit.names import prefix_for, rename
from fogsmith.emit.selftest import selftest_sources
from fogsmith.emit.targets.lsm6 import example_board, lsm6_for
from fogsmith.emit.templates import render, source
from fogsmith.model.model import Model

PROPERTIES = "library.properties"


def library_sources(model: Model, golden: Ints) -> dict[str, str]:
    """The build folder is itself the library. The linker drops the self-test where it is unused."""
    prefix = prefix_for(model)
    code = draft_sources(model) | selftest_sources(model, golden)
    del code["main.c"]
    examples = {
        "Cue/Cue.ino": source("arduino/Cue.ino"),
        "Cue/board.h": source("arduino/board.h"),
        "Cue/sensor.h": _sensor(model),
        "SelfTest/SelfTest.ino": source("arduino/SelfTest.ino"),
        "SelfTest/board.h": source("arduino/board.h"),
    }
    files = {
        PROPERTIES: render("arduino/library.properties.j2", model=model, prefix=prefix),
        **{f"src/{name}": text for name, text in code.items()},
        **{f"examples/{name}": rename(text, prefix) for name, text in examples.items()},
    }
    return laid_out(files)


def zipped(prefix: str, sources: Mapping[str, str]) -> bytes:
    """Undated and uncompressed, so that its bytes depend on no clock and no zlib version."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(sources):
            entry = zipfile.ZipInfo(f"{prefix}/{name}")
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # A plain Unix file.
            archive.writestr(entry, sources[name])
    return buffer.getvalue()


def _sensor(model: Model) -> str:
    lsm6 = lsm6_for(model.detector.inputs, example_board())
    if lsm6 is None:
        return source("arduino/sensor_serial.h")
    return render("arduino/sensor_lsm6.h.j2", lsm6=lsm6, driver=source("arduino/lsm6.h"))
