"""A sensor's signal in the files that ELAN's time-series viewer reads."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import unit_of
from fogsmith.overview.result import Episode
from fogsmith.recordings.intervals import union
from fogsmith.recordings.recording import Sensor

MARK = "# fogsmith signal for ELAN"
MOST_ROWS = 1_000_000
"""ELAN holds a whole series in memory. Of a longer one, only the time around episodes is kept."""
AROUND_S = 15.0
_MOST_CHANNELS = 8
_COLOURS = ("22,112,184", "224,142,0", "0,120,90")
_TABLE_READER = "mpi.eudico.client.annotator.timeseries.csv.CSVServiceProvider"


@dataclass(frozen=True, eq=False)
class Series:
    channels: tuple[str, ...]
    time_s: Floats
    values: Floats

    @classmethod
    def of(cls, sensor: Sensor, zero_s: float, episodes: Sequence[Episode]) -> Self:
        parts = [slice(0, MOST_ROWS)]
        if len(sensor.time_s) > MOST_ROWS and episodes:
            longest = sorted(episodes, key=lambda episode: -episode.duration_s)
            around = np.array([(e.start_s - AROUND_S, e.end_s + AROUND_S) for e in longest])
            rows_before = sensor.rate_hz * np.cumsum(np.r_[0, np.ptp(around[:-1], axis=1)])
            kept = union(around[rows_before < MOST_ROWS])
            parts = [slice(*rows) for rows in np.searchsorted(sensor.time_s, kept)]
        return cls(
            sensor.channels[:_MOST_CHANNELS],
            np.concatenate([sensor.time_s[part] - zero_s for part in parts]),
            np.concatenate([sensor.values[part, :_MOST_CHANNELS] for part in parts]),
        )

    def table(self) -> bytes:
        """ELAN skips lines that start with #, and takes times with a point in them as seconds."""
        text = io.BytesIO()
        header = f"{MARK}\n# time_s,{','.join(self.channels)}"
        rows = np.column_stack([self.time_s, self.values])
        np.savetxt(text, rows, "%.4f", ",", header=header, comments="", encoding="utf-8")
        return text.getvalue()

    def tracks(self, url: str, now: str) -> Element:
        """`url` must be the table's link in the .eaf, letter for letter."""
        root = Element("timeseries", date=now, version="1.0")
        kind = {"sample-type": "Discontinuous Rate", "source-url": url, "time-column": "0"}
        source = SubElement(root, "tracksource", kind)
        SubElement(source, "property", key="provider", value=_TABLE_READER)
        for columns in self._by_unit().values():
            low, high = np.quantile(self.values[:, columns], [0.0005, 0.9995])
            for column in columns:
                track = SubElement(source, "track", derivative="0", name=self.channels[column])
                SubElement(track, "property", key="detect-range", value="false")
                place = SubElement(track, "sample-position")
                SubElement(place, "pos", col=str(column + 1), row="0")
                SubElement(track, "description")
                SubElement(track, "units").text = unit_of(self.channels[column])
                SubElement(track, "range", max=f"{high + 0.1:.1f}", min=f"{low - 0.1:.1f}")
                SubElement(track, "color").text = _COLOURS[column % len(_COLOURS)]
        return root

    def panels(self) -> Element:
        """ELAN draws only the tracks that the document's preferences put in a panel."""
        root, groups = Element("preferences", version="1.1"), self._by_unit().values()
        count = SubElement(root, "pref", key="TimeSeriesViewer.NumberOfPanels")
        SubElement(count, "Int").text = str(len(groups))
        for number, columns in enumerate(groups, 1):
            panel = SubElement(root, "prefList", key=f"TimeSeriesViewer.Panel-{number}")
            for column in columns:
                SubElement(panel, "String").text = self.channels[column]
        return root

    def _by_unit(self) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for column, channel in enumerate(self.channels):
            groups.setdefault(unit_of(channel), []).append(column)
        return groups


def is_ours(table: Path) -> bool:
    with table.open("rb") as file:
        return file.read(len(MARK)) == MARK.encode()


def xml(root: Element) -> bytes:
    indent(root)
    return bytes(tostring(root, "UTF-8", xml_declaration=True)) + b"\n"
