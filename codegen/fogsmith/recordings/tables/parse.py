"""A table's text, a block at a time: by Arrow where a block is tidy, else after a clean-up."""

import re
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import chain, islice, pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from fogsmith.recordings.tables import cells
from fogsmith.recordings.tables.layout import Layout
from fogsmith.recordings.tables.table import Batches, Table

_NULLS = sorted({form for word in cells.MISSING for form in (word, word.upper())} | {"NaN"})
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,30})?")


def parse_blocks(
    blocks: Iterable[bytes], layout: Layout, table: Table, notes: list[str]
) -> Batches:
    types = dict.fromkeys(table.columns, pa.dictionary(pa.int32(), pa.string()))
    types |= dict.fromkeys(table.clocks, pa.string()) | dict.fromkeys(table.numeric, pa.float64())
    mark = "," if any(layout.decimal_marks[at] == "," for at in table.numeric) else "."
    # Dots may group thousands where the decimal mark is a comma, and Arrow then refuses them.
    parse = partial(_arrow, layout.delimiter, range(layout.fields), types, mark)
    for lines, block, parsed in _read_ahead(_data_blocks(blocks, layout, notes), parse):
        if parsed is not None and parsed.num_rows == len(lines):
            yield dict(zip(types, parsed.columns, strict=True)), lines
        elif rows := dict(_tidied(block, lines.start, layout, table)):
            parsed = _arrow("\t", [*types, -1], types, ".", "".join(rows.values()).encode())
            yield dict(zip(types, parsed.columns, strict=True)), list(rows)


def _read_ahead(
    blocks: Iterator[tuple[range, bytes]], parse: Callable[[bytes], Any]
) -> Iterator[tuple[range, bytes, Any]]:
    """After the first block, Arrow parses on a second core while this one reads and stores."""
    yield from ((lines, block, parse(block)) for lines, block in islice(blocks, 1))
    with ThreadPoolExecutor(1) as pool:
        started = ((lines, block, pool.submit(parse, block)) for lines, block in blocks)
        for (lines, block, parsing), _ in pairwise(chain(started, [(range(0), b"", Future())])):
            yield lines, block, parsing.result()


def _data_blocks(
    blocks: Iterable[bytes], layout: Layout, notes: list[str]
) -> Iterator[tuple[range, bytes]]:
    """Each block below the header, with the numbers of its lines."""
    line, before = 1, b""
    for block in blocks:
        if line <= layout.skip:
            *skipped, block = block.split(b"\n", layout.skip - line + 1)
            line += len(skipped)
        if block and not block.endswith(b"\n"):
            if _is_torn(block, before, layout):
                notes.append(f"left out the last line ({line}), which is cut off")
                return
            block += b"\n"
        if block:
            count = np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n"))
            lines = range(line, line + count)
            yield lines, block
            line, before = lines.stop, block


def _arrow(
    delimiter: str, columns: Iterable[int], types: dict[int, Any], mark: str, block: bytes
) -> Any:
    try:
        return pyarrow.csv.read_csv(
            pa.py_buffer(block),
            pyarrow.csv.ReadOptions(
                column_names=[str(at) for at in columns],
                use_threads=False,
                block_size=len(block) + 1,
            ),
            pyarrow.csv.ParseOptions(delimiter=delimiter),
            pyarrow.csv.ConvertOptions(
                column_types={str(at): kind for at, kind in types.items()},
                include_columns=[str(at) for at in types],
                null_values=_NULLS,
                decimal_point=mark,
            ),
            # The default pool reserves a gigabyte of addresses, which a memory cap may forbid.
            memory_pool=pa.system_memory_pool(),
        ).to_batches()[0]
    except (pa.ArrowInvalid, pa.ArrowKeyError, IndexError):
        return None


def _tidied(block: bytes, first: int, layout: Layout, table: Table) -> Iterator[tuple[int, str]]:
    """Each row's line, and its wanted cells as Arrow can take them, each followed by a tab."""
    least, most = sorted((layout.fields, layout.width))
    marks = {at: layout.decimal_marks[at] for at in table.numeric}
    for line, text in enumerate(block.decode(errors="replace").split("\n"), first):
        if not text.strip(" ") or text.startswith(("#", "//", "```")) or text in layout.preamble:
            continue
        row = cells.split(text, layout.delimiter) + [""] * layout.width
        count, cause, tidy = len(row) - layout.width, "", ""
        # With a cell too few or too many, no cell is known to be in its own column.
        if any(row) and (count < least or any(row[most:])):
            cause, row = f"it has {count} cells, not {least}", [""] * layout.width
        for at in table.columns:
            cell = row[at]
            if at not in marks:
                cell = cell.replace("\t", " ").replace('"', "'")
            elif marks[at] != "." or not _PLAIN.fullmatch(cell):
                number = cells.plain_number(cell, marks[at])
                if number is None and not cause:
                    cause = f"{cells.quoted(cell)} in {layout.label(at)} is not a number"
                cell = number or ""
            tidy += f"{cell}\t"
        if cause:
            table.fault(line, cause)
        yield line, f"{tidy}\n"


def _is_torn(last: bytes, before: bytes, layout: Layout) -> bool:
    """Whether a last line without a line end is shorter than the lines before it lead to expect."""
    row = cells.split(last.decode(errors="replace"), layout.delimiter)
    if len(row) < min(layout.fields, layout.width):
        return any(row)
    lines = before.rsplit(b"\n", 41)[-41:-1]
    earlier = [cells.split(line.decode(errors="replace"), layout.delimiter) for line in lines]
    ends = [other[-1] for other in earlier if len(other) == len(row)]

    def decimals(cell: str) -> int:
        return len(re.split("[.,]", cell)[-1]) if re.search("[.,]", cell) else -1

    if not ends or not all(ends):
        return False
    if not cells.is_value(row[-1]):
        return any(end.startswith(row[-1]) for end in ends) and row[-1] not in ends
    return decimals(row[-1]) < min(map(decimals, ends))
