"""Renders a page from report/templates. Whatever is put in it stays text."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from fogsmith import __version__
from fogsmith.report import words


def render_page(template: str, /, **context: Any) -> str:
    page = _environment().get_template(template).render(context, version=__version__)
    # A file's name may hold bytes that are no text, and that could not be saved as UTF-8.
    return page.encode(errors="replace").decode()


def _css_text(text: str) -> str:
    """For a CSS string, where HTML's escapes mean nothing."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "count": words.count,
        "css_text": _css_text,
        "day_and_time": words.day_and_time,
        "duration": words.duration,
        "fine_percent": words.fine_percent,
        "percent": words.percent,
        "rate": words.rate,
        "seconds": words.seconds,
    }
    return environment
