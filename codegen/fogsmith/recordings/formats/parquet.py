"""Parquet: any table that could have been a CSV."""

from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow as pa

from fogsmith.recordings.archives import check_size, damage_explained
from fogsmith.recordings.formats.columnar import BATCH_ROWS, hold_table
from fogsmith.recordings.source import Source


def recognises(source: Source) -> bool:
    return source.head.startswith(b"PAR1")


def open_table(source: Source) -> None:
    import pyarrow.parquet as pq

    content = source.seekable()
    with damage_explained(source.name):
        about = pq.read_metadata(content)
        groups = [about.row_group(at) for at in range(about.num_row_groups)]
        chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
        unpacked = sum(max(chunk.total_uncompressed_size, 0) for chunk in chunks)
        # A run of one value packs to nothing, so the rows count too, as a time and three axes.
        rows = max(about.num_rows, sum(group.num_rows for group in groups))
        check_size(source.path, max(unpacked, 16 * rows), source.size)
        fields = [each for each in about.schema.to_arrow_schema() if _is_plain(each.type)]

    def read(columns: Sequence[int]) -> Iterator[list[Any]]:
        names = [fields[at].name for at in columns]
        # A text that many rows share is stored once, and must be measured before it is repeated.
        texts = [fields[at].name for at in columns if "string" in str(fields[at].type)]
        with pq.ParquetFile(
            content, metadata=about, read_dictionary=texts, buffer_size=1 << 20, pre_buffer=False
        ) as file:
            size = min(BATCH_ROWS, 16 * BATCH_ROWS // len(names))
            for batch in file.iter_batches(size, columns=names, use_threads=False):
                yield [_as_number(batch.column(name)) for name in names]

    hold_table(source, "parquet", [_name(each) for each in fields], rows, read)


def _is_plain(kind: Any) -> bool:
    return not (pa.types.is_nested(kind) or pa.types.is_binary(kind) or pa.types.is_null(kind))


def _name(field: Any) -> str:
    """pandas leaves its index without a name. Moments are the time, whatever their name."""
    if pa.types.is_timestamp(field.type) or pa.types.is_duration(field.type):
        name = "time" if field.name.startswith("__index") else f"{field.name} time"
        return f"{name} [{field.type.unit}]" if _is_counted(field.type) else name
    return str(field.name)


def _is_counted(kind: Any) -> bool:
    """A moment without a zone is local time, and is read as it would be written."""
    return bool(pa.types.is_duration(kind) or (pa.types.is_timestamp(kind) and kind.tz))


def _as_number(array: Any) -> Any:
    return array.cast(pa.int64()) if _is_counted(array.type) else array
