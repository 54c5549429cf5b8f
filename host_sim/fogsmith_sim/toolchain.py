"""Compiles C that is held in memory, with zig or the user's compiler, and caches the result."""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import platformdirs

from fogsmith_sim.errors import CompileError, ToolError, ending
from fogsmith_sim.targets import Core

CACHE_ENTRIES = 1000
_BARE = (
    *("-g", "-O2", "-ffreestanding", "-fomit-frame-pointer", "-fno-unwind-tables"),
    *("-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections", "-Wl,-T,link.ld"),
)
_STARVED = re.compile(
    r"out ?of ?memory|cannot allocate|memory exhausted|bad_alloc|SystemResources|no ?space ?left"
    r"|quota|too many open files|resource temporarily|failed to map|unable to (spawn|execute)"
    r"|terminated (program|with signal|unexpectedly)|internal compiler error|due to signal"
    r"|PLEASE submit a bug report|FileTooBig|file too large|AccessDenied|ReadOnlyFileSystem",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Compiler:
    command: tuple[str, ...]
    family: str
    """`host`, `arm` or `riscv`; `any` for zig."""
    version: str


@cache
def zig() -> Compiler:
    spec = find_spec("ziglang")
    folder = Path(spec.origin).parent if spec and spec.origin else None
    program = folder and shutil.which("zig", path=folder)
    if not folder or not program:
        raise ToolError("the ziglang package is missing; install it with pip")
    # The folder's name has the version, and importlib.metadata is slow to import.
    installed = sorted(path.stem for path in folder.parent.glob("ziglang-*.dist-info"))
    return Compiler((program, "cc"), "any", " ".join(installed) or "ziglang")


def user_compiler(command: str) -> Compiler:
    """Asks a gcc- or clang-like compiler which target it is for."""
    try:
        program, *flags = [command] if Path(command).is_file() else shlex.split(command)
        words = (str(Path(shutil.which(program) or program).absolute()), *flags)
        machine, version = (
            subprocess.run([*words, flag], capture_output=True, text=True, check=True).stdout
            for flag in ("-dumpmachine", "--version")
        )
    except (OSError, ValueError, subprocess.CalledProcessError):
        raise ToolError(f"cannot run {command!r} as a C compiler; name a gcc or a clang") from None
    family = "host"
    if not any(system in machine for system in ("linux", "darwin", "windows", "mingw", "bsd")):
        family = "riscv" if machine.startswith("riscv") else "arm"
        if not machine.startswith(("riscv", "arm", "thumb")):
            raise ToolError(f"{command!r} builds for {machine.strip()}, which is not emulated")
    return Compiler(words, family, version.partition("\n")[0])


def pick(compilers: Iterable[Compiler], family: str) -> Compiler:
    return next((compiler for compiler in compilers if compiler.family == family), None) or zig()


def build_library(
    sources: Mapping[str, str], compiler: Compiler | None = None, flags: Sequence[str] = ()
) -> Path:
    """A shared library for this machine, from every `.c` in `sources`."""
    suffix = ".dll" if sys.platform == "win32" else ".so"
    compiler = compiler or zig()
    # A cache on a shared home folder must not depend on one machine's processor.
    cpu = ("-mcpu=baseline",) if compiler.family == "any" else ()
    return _build(compiler, ("-O2", "-g0", "-shared", "-fPIC", *cpu, *flags), sources, suffix)


def build_elf(
    sources: Mapping[str, str],
    core: Core,
    linker_script: str,
    compiler: Compiler | None = None,
    flags: Sequence[str] = (),
) -> Path:
    """A bare-metal ELF with symbols, from every `.c` and `.S` in `sources`."""
    compiler = compiler or zig()
    target = core.zig_flags if compiler.family == "any" else (*core.gcc_flags, "-nostdlib", "-lgcc")
    return _build(
        compiler, (*target, *_BARE, *flags), {**sources, "link.ld": linker_script}, ".elf"
    )


def optimised_ir(sources: Mapping[str, str], unit: str, target: str) -> str:
    """LLVM's text for one `.c` of `sources`. Equal text means equal behaviour."""
    # Only files that end in .c are compiled, so the others are set aside.
    kept = {n: text for n, text in sources.items() if n == unit or not n.endswith(".c")}
    flags = ("-target", target, "-O2", "-g0", "-ffreestanding", "-S", "-emit-llvm")
    return _build(zig(), flags, kept, ".ll").read_text(encoding="utf-8")


def _build(
    compiler: Compiler, flags: Sequence[str], sources: Mapping[str, str], suffix: str
) -> Path:
    identity = [compiler.command[1:], compiler.version, flags, sorted(sources.items())]
    result = _cache_folder() / (hashlib.sha256(json.dumps(identity).encode()).hexdigest() + suffix)
    if result.exists():
        with suppress(OSError):
            result.touch()
        return result
    with tempfile.TemporaryDirectory(dir=result.parent, prefix="work-") as scratch:
        for name, text in sources.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_text(text, encoding="utf-8")
        units = sorted(f"./{name}" for name in sources if name.endswith((".c", ".S")))
        done = subprocess.run(
            [*compiler.command, *units, *flags, "-o", f"out{suffix}"],
            cwd=scratch,
            env={
                "ZIG_GLOBAL_CACHE_DIR": str(result.parent.parent / "zig"),
                **os.environ,
                "ZIG_LOCAL_CACHE_DIR": str(Path(scratch, ".zig")),
            },
            capture_output=True,
            text=True,
            errors="replace",
        )
        if done.returncode != 0:
            raise _refusal(done.returncode, done.stderr)
        Path(scratch, f"out{suffix}").replace(result)
    _evict(result.parent)
    return result


def _refusal(status: int, log: str) -> Exception:
    """Tells a compiler that found fault with the code from one that could not do its work."""
    lines = log.splitlines()
    complaint = next((line for line in lines if "error" in line), lines[0] if lines else "")
    if status < 0 or not complaint or _STARVED.search(log):
        cause = next((line for line in lines if _STARVED.search(line)), complaint)
        return ToolError(f"the C compiler {ending(status)}: {cause}".rstrip(": "))
    return CompileError(complaint)


@cache
def _cache_folder() -> Path:
    folder = Path(os.environ.get("FOGSMITH_CACHE") or platformdirs.user_cache_dir("fogsmith"))
    folder = folder.absolute() / "compiled"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        raise ToolError(f"cannot write to {folder}; set FOGSMITH_CACHE to a writable folder")
    return folder


def _evict(folder: Path) -> None:
    """Keeps the newest entries, and any that a running process may be about to load."""
    with suppress(OSError):
        if len(os.listdir(folder)) <= CACHE_ENTRIES:  # noqa: PTH208
            return
        entries = sorted((entry.stat().st_mtime, entry) for entry in folder.glob("*.*"))
        for used, entry in entries[:-CACHE_ENTRIES]:
            if used < time.time() - 3600:
                entry.unlink()
