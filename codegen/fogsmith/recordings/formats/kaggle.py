"""The 2023 Kaggle contest's lower-back recordings (Salomon et al. 2024): tdcsfog and defog."""

import numpy as np

from fogsmith.arrays import Flags
from fogsmith.recordings.labels.rows import Marks, RowLabels
from fogsmith.recordings.labels.words import Verdict, verdict
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.read import Dialect, read_table

_SIGNALS = ("accv", "accml", "accap")
_FREEZES = ("starthesitation", "turn", "walking", "event")
_COUNTED = ("valid", "task")
_FLAGS = (Verdict.FREEZE, Verdict.NO_FREEZE, Verdict.EMPTY)


def recognises(source: Source) -> bool:
    """The contest's names, over a time that counts samples."""
    names = _names(source)
    if not {"time", *_SIGNALS} <= set(names):
        return False
    steps = np.diff(source.layout.numbers(names.index("time")))
    return bool(2 * np.count_nonzero(steps == 1) > len(steps))


def read(source: Source, options: ReadOptions) -> Recording:
    names = _names(source)
    freezes = [at for at, name in enumerate(names) if name in _FREEZES]
    counted = [at for at, name in enumerate(names) if name in _COUNTED]

    def marks(labels: RowLabels) -> Marks:
        def flags(at: int) -> Flags:
            codes, words = labels.words(at)
            verdicts = [verdict(word) for word in words]
            clear = np.array([each in _FLAGS for each in verdicts])[codes]
            if not clear.all():
                raise labels.refuse(at, ~clear, "is not a flag. Use 0 and 1, or false and true")
            return np.array([each is Verdict.FREEZE for each in verdicts])[codes]

        return Marks(
            labels.times(np.any([flags(at) for at in freezes], axis=0)) if freezes else None,
            labels.times(np.all([flags(at) for at in counted], axis=0)) if counted else None,
        )

    is_defog = bool(counted) or _is_in_g(source)
    dialect = Dialect(
        "kaggle",
        units={"time": "counts", "acc": "g" if is_defog else "m/s2"},
        site="back",
        rate_hz=100.0 if is_defog else 128.0,
        label_columns=freezes + counted,
        marker=marks,
    )
    return read_table(source, options, dialect)


def _names(source: Source) -> list[str]:
    return [name.lower() for name in source.header()]


def _is_in_g(source: Source) -> bool:
    """defog's unlabelled files differ from tdcsfog's only in their unit."""
    acc = [source.layout.numbers(_names(source).index(name)) for name in _SIGNALS]
    return bool(np.mean(np.linalg.norm(acc, axis=0) < 3) > 0.5)
