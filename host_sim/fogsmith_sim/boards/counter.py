"""Counts a core's instructions with a hook in C, since one in Python is a hundred times slower."""

import ctypes
from functools import cache
from typing import Any

import unicorn
from unicorn.unicorn_py3.unicorn import uclib

from fogsmith_sim.errors import ToolError
from fogsmith_sim.toolchain import build_library

_HOOK = """
#include <stdint.h>
#ifdef _WIN32
__declspec(dllexport)
#endif
void count(void *cpu, uint64_t address, uint32_t size, uint64_t *total) { ++*total; }
"""


@cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(str(build_library({"count.c": _HOOK})))


def count_instructions(cpu: Any) -> ctypes.c_uint64:
    """A number that rises with each instruction. It must live as long as the core runs."""
    total, handle = ctypes.c_uint64(), ctypes.c_size_t()
    hook = ctypes.cast(_library().count, ctypes.c_void_p)
    everywhere = (1, 0)
    if uclib.uc_hook_add(
        cpu._uch, ctypes.byref(handle), unicorn.UC_HOOK_CODE, hook, ctypes.byref(total), *everywhere
    ):
        raise ToolError("this version of unicorn refuses a hook in C; install unicorn 2.1")
    return total
