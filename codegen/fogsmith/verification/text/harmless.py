"""Edits to the C that the compiler shows to change nothing, such as a new name or more brackets."""

import re
from collections.abc import Mapping

from fogsmith.verification.files import texts
from fogsmith.verification.text.c import conditional_text
from fogsmith_sim.errors import CompileError
from fogsmith_sim.toolchain import optimised_ir

# An int has 32 bits on the first, and 16 on the second.
_TARGETS = ("thumb-freestanding-eabi", "msp430-freestanding")


def compiles_alike(files: Mapping[str, bytes], fresh: Mapping[str, bytes]) -> bool:
    """Nothing is run."""
    found, wanted = _c_files(files), _c_files(fresh)
    if any(conditional_text(found.get(n, "")) != conditional_text(wanted[n]) for n in wanted):
        return False
    units = sorted(name for name in wanted if name.endswith(".c"))
    try:
        return all(
            _program(found, unit, target) == _program(wanted, unit, target)
            for unit in units
            for target in _TARGETS
        )
    except CompileError:
        return False


def _c_files(files: Mapping[str, bytes]) -> dict[str, str]:
    sources = texts(files, "", ".c", ".h")
    return {name: text for name, text in sources.items() if name.startswith(("src/", "selftest/"))}


def _program(sources: Mapping[str, str], unit: str, target: str) -> str:
    """With private functions, tables and types numbered in place of their names."""
    code = optimised_ir(sources, unit, target)
    private = re.findall(
        r"^(@[\w.]+) = (?:internal|private)|^define internal [^@]*(@[\w.]+)|^(%[\w.]+) = type",
        code,
        re.MULTILINE,
    )
    numbers = {"".join(groups): f"@{index}" for index, groups in enumerate(private)}
    return re.sub(r"[@%][\w.]+", lambda name: numbers.get(name[0], name[0]), code)
