"""Counts a core's instructions with hooks in C, since one in Python is a hundred times slower."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import unicorn
from unicorn.unicorn_py3.unicorn import uclib

from fogsmith_sim.errors import ToolError
from fogsmith_sim.toolchain import build_library

_HOOKS = """
#include <stdint.h>
#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED
#endif

typedef struct {
    uint64_t instructions;
    uint64_t limit;
    int (*stop)(void *cpu);
    int (*read)(void *cpu, uint64_t address, void *bytes, uint64_t size);
    int thumb;
} count_t;

EXPORTED void on_instruction(void *cpu, uint64_t address, uint32_t size, count_t *count) {
    if (++count->instructions > count->limit) {
        count->stop(cpu);
    }
}

EXPORTED void on_block(void *cpu, uint64_t address, uint32_t size, count_t *count) {
    uint8_t code[4096]; /* A block has at most 512 instructions. */
    if (size > sizeof code || count->read(cpu, address, code, size) != 0) {
        return; /* The core cannot run it either. */
    }
    for (uint32_t at = 0; at + 1 < size; count->instructions++) {
        const int wide = count->thumb ? code[at + 1] >= 0xE8 : (code[at] & 3) == 3;
        at += wide ? 4 : 2;
    }
}
"""


class Count(ctypes.Structure):
    """`instructions` rises as the core runs. It must live as long as its hook does."""

    _fields_ = (
        ("instructions", ctypes.c_uint64),
        ("limit", ctypes.c_uint64),
        ("stop", ctypes.c_void_p),
        ("read", ctypes.c_void_p),
        ("thumb", ctypes.c_int),
    )


@cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(str(build_library({"count.c": _HOOKS})))


def count_instructions(cpu: Any) -> Count:
    """Exact at any moment, even within a block. Start the core with `run_slice`."""
    count = Count(stop=ctypes.cast(uclib.uc_emu_stop, ctypes.c_void_p))
    _add_hook(cpu, unicorn.UC_HOOK_CODE, _library().on_instruction, count)
    return count


def run_slice(cpu: Any, count: Count, address: int, most: int) -> None:
    """Unicorn's own limit is a second hook, and two are much slower than one."""
    count.limit = count.instructions + most
    cpu.emu_start(address, 0xFFFF_FFFE)
    if count.instructions > count.limit:
        count.instructions -= 1  # The one at which it stopped has not run.


@contextmanager
def counting_blocks(cpu: Any, *, thumb: bool) -> Iterator[Count]:
    """By block, which is fast and includes the instructions that an IT block skips."""
    count = Count(read=ctypes.cast(uclib.uc_mem_read, ctypes.c_void_p), thumb=thumb)
    handle = _add_hook(cpu, unicorn.UC_HOOK_BLOCK, _library().on_block, count)
    # Blocks that were translated before the hook would not report to it.
    cpu.ctl_flush_tb()
    try:
        yield count
    finally:
        uclib.uc_hook_del(cpu._uch, handle)
        cpu.ctl_flush_tb()


def _add_hook(cpu: Any, kind: int, function: Any, count: Count) -> ctypes.c_size_t:
    handle, hook = ctypes.c_size_t(), ctypes.cast(function, ctypes.c_void_p)
    everywhere = (1, 0)
    if uclib.uc_hook_add(
        cpu._uch, ctypes.byref(handle), kind, hook, ctypes.byref(count), *everywhere
    ):
        raise ToolError("this version of unicorn refuses a hook in C; install unicorn 2.1")
    return handle
