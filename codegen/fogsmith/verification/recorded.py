"""The decisions that a recorder made on its own core, against the host's on the same samples."""

import zlib
from collections.abc import Sequence

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.emit.firmware.sampling import AXES
from fogsmith.flashlog.records import Kind, records_in
from fogsmith.flashlog.stretches import Stretch, stretches_of
from fogsmith.model.model import Model
from fogsmith.verification.result import Failure


def check_recorded(
    models: Sequence[Model], flash: bytes, name: str, notes: list[str], *, required: bool
) -> list[Failure]:
    """Each take is compared with the one of `models` that made it.

    With `required`, it is a failure that nothing could be compared.
    """
    by_id = {model.identity: model for model in models}
    takes = [it for it in stretches_of(records_in(flash, name)) if it.head.kind is Kind.TAKE]
    # The detector's state after a lost record is not known.
    known = [it for it in takes if it.head.model_id in by_id and it.head.first == 0]
    hosts = {key: Compiled(by_id[key]) for key in {it.head.model_id for it in known}}
    compared = 0
    for take in known:
        outcome = _compare(hosts[take.head.model_id], take, name)
        if isinstance(outcome, Failure):
            return [outcome]
        compared += outcome

    if compared:
        notes.append(
            f"the board that wrote {name} made the host's {compared:,} decisions, bit for bit, "
            f"with model {' and '.join(sorted(hosts))}"
        )
    if left_s := sum(len(it.counts) / it.head.setup.rate_hz for it in takes if it not in known):
        notes.append(
            f"{left_s:.0f} s of {name} were not compared: they follow a lost record, "
            "or another model's recorder made them"
        )
    if required and not compared:
        detail = "it holds no decision of this recorder; give the folder that was flashed"
        return [Failure("target", name, "decisions", detail=detail)]
    return []


def _compare(host: Compiled, take: Stretch, name: str) -> int | Failure:
    """How many decisions agree, if all do."""
    columns = [AXES.index(channel.name) for channel in host.model.detector.inputs.channels]
    rows = host.frames(np.ascontiguousarray(take.counts[:, columns]))
    check = done = 0
    for record in take.records:
        end = int(np.searchsorted(rows[:, 0], record.first + len(record.counts)))
        check = zlib.crc32(rows[done:end, 1:5].astype("<i4").tobytes(), check)
        if check != record.check:
            start_s = record.first / record.setup.rate_hz
            detail = (
                f"the board decided otherwise than the host within 1.25 s after {start_s:.2f} s. "
                "Please report this, with the dump"
            )
            return Failure("target", name, "decisions", f"take {record.number}", done, detail)
        done = end
    return done
