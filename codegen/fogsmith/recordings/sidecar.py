"""Reading options kept in a file: `walk.fogsmith.toml` beside `walk.csv`, or a folder's
`fogsmith.toml`. The command line overrules the first, and the first the second."""

import tomllib
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Literal

import msgspec

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.neighbours import SIDECAR, names_beside, stem_of
from fogsmith.recordings.options import ReadOptions, split_companion
from fogsmith.recordings.source import Source


class _Keys(msgspec.Struct, forbid_unknown_fields=True):
    """ReadOptions' fields, under the names of the command line's options."""

    version: Literal[1] = 1
    site: str | None = None
    side: str | None = None
    labels: str | None = None
    label_offset_s: float | None = msgspec.field(name="label_offset", default=None)
    label_tiers: str | list[str] = msgspec.field(name="label_tier", default=[])
    freeze_words: str | list[str] = msgspec.field(name="freeze_word", default=[])
    file_rate_hz: float | None = msgspec.field(name="file_rate", default=None)
    time_unit: str | None = None
    acc_unit: str | None = None
    gyro_unit: str | None = None
    columns: str | list[str] = []
    companions: str | list[str] = msgspec.field(name="with", default=[])
    companion_offset_s: float | None = msgspec.field(name="with_offset", default=None)
    encoding: str | None = None
    label_unit: str | None = None


def with_sidecars(path: Path, options: ReadOptions) -> tuple[ReadOptions, list[Source]]:
    """The options filled in from the sidecars, and the sidecars that were read."""
    while "=" in path.name and not path.exists():
        path = path.parent
    beside = names_beside(path)
    used = []
    for name in (f"{path.name}.{SIDECAR}", f"{stem_of(path.name)}.{SIDECAR}", SIDECAR):
        if name in beside:
            used.append(Source(path.parent / name))
            kept = _read(used[-1])
            unset = [f.name for f in fields(options) if not options.is_stated(f.name)]
            options = replace(options, **{key: getattr(kept, key) for key in unset})
    return options, used


def _read(source: Source) -> ReadOptions:
    path = source.path
    text = "\n".join(source.lines(limits.SIDECAR_BYTES))
    try:
        table = {key.replace("-", "_"): value for key, value in tomllib.loads(text).items()}
        values: dict[str, Any] = msgspec.structs.asdict(msgspec.convert(table, _Keys))
        del values["version"]
        values["labels"] = [path.parent / values["labels"]] if values["labels"] else []
        if isinstance(values["columns"], str):
            values["columns"] = values["columns"].split(",")
        options = ReadOptions(**values)
    except (ValueError, RecursionError, msgspec.ValidationError, InputError) as error:
        keys = ", ".join(each.encode_name for each in msgspec.structs.fields(_Keys))
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{path}: {cause}. Write key = value, with the keys {keys}") from None
    companions = [
        f"{sensor}={path.parent / file}" if sensor else path.parent / file
        for sensor, file in map(split_companion, options.companions)
    ]
    return replace(options, companions=companions)
