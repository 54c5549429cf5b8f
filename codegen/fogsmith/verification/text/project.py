"""A user's own build must compile the sources that were checked, and mean the same by them."""

from collections.abc import Iterator, Mapping

from fogsmith.emit.targets.arduino import PROPERTIES
from fogsmith.verification.layout import CMAKE, text_of
from fogsmith.verification.result import Failure
from fogsmith.verification.text.cmake import cmake_pieces

_STANDARD_HEADERS = ("stdbool.h", "stddef.h", "stdint.h", "stdio.h")


def check_project(files: Mapping[str, bytes], prefix: str) -> list[Failure]:
    problems = _problems(files, prefix)
    return [Failure("files", name, "sources", detail=detail) for name, detail in problems]


def _problems(files: Mapping[str, bytes], prefix: str) -> Iterator[tuple[str, str]]:
    for name in _STANDARD_HEADERS:
        if f"src/{name}" in files:
            yield f"src/{name}", "would be included in place of the standard header; remove it"
    if CMAKE in files:
        words = [token.text for p in cmake_pieces(text_of(files[CMAKE])) for token in p.tokens]
        if others := [word for word in words if word.endswith(".c") and word not in files]:
            yield CMAKE, f"it builds {others[0]}, which is not this build's; generate it again"
        elif f"src/{prefix}.c" not in words:
            yield CMAKE, f"it does not build src/{prefix}.c; generate it again"
    if PROPERTIES in files:
        lines = (line.partition("=") for line in text_of(files[PROPERTIES]).splitlines())
        fields = {key.strip(): value.strip() for key, _, value in lines}
        if (fields.get("name"), fields.get("includes")) != (prefix, f"{prefix}.h"):
            yield PROPERTIES, f"it is not the library of {prefix}.h; generate it again"
