"""The index page of a study's builds."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from fogsmith.model.model import Model
from fogsmith.report.cautions import cautions
from fogsmith.report.findings import findings
from fogsmith.report.html import render_page

MARK = '<meta name="generator" content="fogsmith">'
"""Tells a page of ours, which may be replaced, from a user's own."""


@dataclass(frozen=True)
class Entry:
    patient: str
    folder: str
    model: Model | None
    failure: str = ""
    stale: bool = False
    """The folder still holds an earlier build."""

    @property
    def link(self) -> str:
        return f"./{quote(self.folder, safe='')}/report.html"


def index_html(entries: Sequence[Entry]) -> str:
    built = [(entry, entry.model, findings(entry.model)) for entry in entries if entry.model]
    return render_page(
        "index.html.j2",
        built=[(entry, found, cautions(model, found)) for entry, model, found in built],
        failed=[entry for entry in entries if not entry.model],
        simulated=any(entry.model and entry.model.simulated for entry in entries),
    )
