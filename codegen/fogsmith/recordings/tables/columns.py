"""Which columns hold the time, each sensor's axes, and the labels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from fogsmith.errors import InputError
from fogsmith.recordings.options import SIDES, SITES
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import quoted
from fogsmith.recordings.tables.headers import Meaning, logged_kind, meaning_of, sensor_named
from fogsmith.recordings.tables.layout import Layout

# Each way to name three axes, in the order that its users write them. These become x, y and z.
_AXES = (
    ("x", "y", "z"),
    ("1", "2", "3"),
    ("0", "1", "2"),
    ("ml", "ap", "si"),
    ("v", "ml", "ap"),
    ("forward", "v", "lateral"),
    ("roll", "pitch", "yaw"),
)
# Of two versions of one signal, the one without these words is used. Shimmer's low-noise (LN)
# accelerometer clips at 2 g, and APDM's `Trunk` is the chest.
_SECOND_BEST = {
    *("ln", "uncal", "uncalibrated", "raw", "lin", "linear"),
    *("filt", "filtered", "high", "trunk"),
}
_ROLE = re.compile(
    rf"time|date|sample|freeze|state|patient|ignore|-|"
    rf"(?:(?:{'|'.join(SIDES)})_)?(?:(?:{'|'.join(SITES)})_)?(?:acc|gyro)_[xyz]"
)


@dataclass
class Signal:
    """The columns of one accelerometer, gyroscope, insole or EEG cap."""

    sensor: str
    kind: str
    channels: list[str]
    columns: list[int]
    unit: str | None = None
    words: tuple[str, ...] = ()


Rivals = dict[tuple[str, str], list[Signal]]
"""By sensor and kind."""


@dataclass
class Columns:
    meanings: list[Meaning]
    signals: list[Signal] = field(default_factory=list)

    def having(self, *roles: str) -> list[int]:
        return [at for at, meaning in enumerate(self.meanings) if meaning.role in roles]

    def of(self, sensor: str) -> list[Signal]:
        """The accelerometer comes first."""
        return sorted((s for s in self.signals if s.sensor == sensor), key=lambda s: s.kind)


def stated_meanings(
    where: str, layout: Layout, names: Sequence[str], stated: Sequence[str]
) -> list[Meaning]:
    """Each column's meaning: from `--columns` where that speaks, else from its name."""
    meanings = [meaning_of(name) for name in names] or [Meaning()] * layout.width
    given: dict[int, Meaning] = {}
    for place, item in enumerate(stated):
        role, _, column = (part.strip() for part in item.partition("="))
        if not _ROLE.fullmatch(role):
            raise InputError(
                f"--columns: {quoted(role)} is not a role. Use time, sample, freeze, state, "
                "patient, ignore, acc_x to gyro_z, or with a sensor in front: left_thigh_acc_x"
            )
        at = layout.index(where, column or str(place + 1))
        given[at] = replace(meaning_of(role), unit=meanings[at].unit)
    taken = {meaning.role for meaning in given.values()}
    for roles in ({"time", "sample"}, {"freeze", "label"}, {"acc", "axis", "free"}):
        if roles & taken:
            taken |= roles
    return [
        given.get(at, Meaning() if meaning.role in taken else meaning)
        for at, meaning in enumerate(meanings)
    ]


def find_columns(source: Source, meanings: list[Meaning], site: str) -> Columns:
    where, layout, notes = source.name, source.layout, source.notes
    groups: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    for at, meaning in enumerate(meanings):
        if meaning.role in ("acc", "free", "gravity", "gyro", "axis", "cell", "eeg"):
            groups.setdefault((meaning.role, meaning.words), []).append(at)
    roles = {role for role, _ in groups}
    rivals: Rivals = {}
    for (role, words), columns in groups.items():
        if role in ("cell", "eeg"):
            channels = [meanings[at].axis for at in columns]
            rivals[words[0], role] = [Signal(words[0], role, channels, columns)]
            continue
        if (role == "axis" and roles & {"acc", "free"}) or (role == "free" and "acc" in roles):
            continue
        side, named = sensor_named(words)
        if named == "elsewhere":
            notes.append("left out the sensors that are not on a leg or the lower back")
            continue
        kind = _kind(source, meanings[columns[0]])
        sensor = "_".join(filter(None, (side, named or site)))
        for triple in _triples(where, layout, meanings, columns, notes):
            channels = [f"{kind.replace('free', 'acc')}_{axis}" for axis in "xyz"]
            found = Signal(sensor, kind, channels, triple, meanings[triple[0]].unit, words)
            rivals.setdefault((sensor, kind), []).append(found)
    return Columns(meanings, [_best(where, layout, site, key, rivals) for key in rivals])


def _kind(source: Source, meaning: Meaning) -> str:
    """Bare x, y and z are an accelerometer's, unless their unit, log or file's name says not."""
    logged = {logged_kind(*pick) for pick in source.only.items()} & {"gyro", "gravity"}
    if logged and (meaning.is_bare or not source.layout.names):
        return logged.pop()
    name = source.name.lower().rpartition("/")[2]
    if not meaning.is_bare or meaning.role == "gyro":
        return meaning.role
    if meaning.role == "axis" and "gyr" in name:
        return "gyro"
    is_gravity = re.search("grav(?:ity)?(?![a-z])", name) and not re.search("acc|with", name)
    return "gravity" if is_gravity else "acc"


def _triples(
    where: str, layout: Layout, meanings: list[Meaning], columns: list[int], notes: list[str]
) -> list[list[int]]:
    """The columns in threes, in the order x, y, z. Several threes come of a repeated name."""
    by_axis: dict[str, list[int]] = {}
    for at in columns:
        by_axis.setdefault(meanings[at].axis, []).append(at)
    axes = max(_AXES, key=lambda names: len(by_axis.keys() & names))
    missing = [axis for axis in axes if axis not in by_axis]
    if len(missing) == 1 and meanings[columns[0]].role in ("acc", "gyro"):
        raise InputError(
            f"{where}: {layout.label(columns[0])} has no {missing[0]} axis to go with it. "
            "Export all three axes, or name the columns with --columns"
        )
    if missing:
        notes.append(f"left out {layout.label(columns[0])}, which is not one of three axes")
        return []
    if len({len(by_axis[axis]) for axis in axes}) > 1:
        twice = max(by_axis.values(), key=len)
        raise InputError(
            f"{where}: columns {twice[0] + 1} and {twice[1] + 1} both read as "
            f"{layout.label(twice[0])}. Say which to use with --columns"
        )
    triples = [list(three) for three in zip(*(by_axis[axis] for axis in axes), strict=True)]
    for triple in triples:
        stated = {meanings[at].unit for at in triple} - {None}
        if len(stated) > 1:
            raise InputError(
                f"{where}: {layout.label(triple[0])} and its other axes are in different units "
                f"({', '.join(sorted(map(str, stated)))}). Export them in one unit"
            )
        meanings[triple[0]] = replace(meanings[triple[0]], unit=next(iter(stated), None))
    return triples


def _best(where: str, layout: Layout, site: str, key: tuple[str, str], rivals: Rivals) -> Signal:
    def rank(signal: Signal) -> int:
        return len(_SECOND_BEST & set(signal.words))

    first, *others = sorted(rivals[key], key=rank)
    if not others or rank(others[0]) > rank(first):
        return first
    # One signal may be exported in two units.
    if first.words == others[0].words and len({first.unit, others[0].unit} - {None}) == 2:
        return first
    # --columns replaces every sensor's signals of a kind, so the example has to name them all.
    picks = [min(rivals[each], key=rank) for each in rivals if each[1] in ("acc", "gyro")]
    prefix = any(pick.sensor != site for pick in picks)
    numbers = ",".join(
        f"{f'{pick.sensor}_' if prefix else ''}{channel}={at + 1}"
        for pick in picks
        for channel, at in zip(pick.channels, pick.columns, strict=True)
    )
    raise InputError(
        f"{where}: {layout.label(first.columns[0])} and {layout.label(others[0].columns[0])} "
        f"could both be on the {first.sensor}. If it is the first, give --columns {numbers}"
    )
