"""Makes one call into a shared library, as a script that starts quickly and may crash.

The output file appears once all is ready for the call, and is filled after it.
"""

import ctypes
import sys


def main(library: str, function: str, source: str, target: str, *shape: str) -> None:
    count, rows, columns = map(int, shape)
    # pathlib would double the time that this takes to start.
    with open(source, "rb") as file:  # noqa: PTH123
        data = ctypes.create_string_buffer(file.read())
    out = (ctypes.c_int32 * (rows * columns))()
    with open(target, "wb") as file:  # noqa: PTH123
        run = ctypes.CDLL(library)[function]
        run.restype = ctypes.c_uint32
        written = min(run(data, count, out, rows), rows)
        file.write(bytes(ctypes.c_int32(written)) + bytes(out))


if __name__ == "__main__":
    main(*sys.argv[1:])
