"""Drops what a model does not use, so that its C is short and compiles without a warning.

This relies on clang-format's layout: a definition starts in the first column, below its comment.
"""

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache

_NAME = re.compile(r"\b[A-Za-z_]\w*")
_COMMENT = r"/\*(?:[^*]++|\*(?!/))*+\*/"
_ABOVE = rf"^(?:{_COMMENT}\n)?"
_FUNCTION = rf"{_ABOVE}static [^=;(){{]*?\b(?P<function>\w+)\([^;{{]*\{{\n.*?^\}}\n\n?"
_TABLE = rf"{_ABOVE}static const [^=;(){{]*?\b(?P<table>\w+)(?:\[[^=;]*\])? =[^;]*;\n\n?"
# A comment belongs to a constant only where the two stand alone.
_CONSTANT = rf"^(?:{_COMMENT}\n(?=#define [^\n]*\n\n))?#define (?P<constant>\w+) \(?-?\d+U?\)?\n"
# A macro with a form for each compiler or core.
_CHOICE = rf"{_ABOVE}#if (?:(?!\n#endif|\n#if).)*\n#else\n#define (?P<choice>\w+)[^#]*?\n#endif\n\n"
_DEFINITIONS = re.compile(f"{_FUNCTION}|{_TABLE}|{_CONSTANT}|{_CHOICE}", re.MULTILINE | re.DOTALL)


@lru_cache(maxsize=1024)
def identifiers(code: str) -> Mapping[str, int]:
    """How often each name occurs. Models share most of their definitions, hence the cache."""
    return Counter(_NAME.findall(re.sub(_COMMENT, "", code)))


def _is_unused(definition: re.Match[str], uses: Counter[str]) -> bool:
    name = definition[str(definition.lastgroup)]
    return uses[name] == identifiers(definition[0])[name]


@lru_cache(maxsize=32)
def prune(code: str) -> str:
    """Removes static functions, tables and macros that nothing else names."""
    uses = Counter(identifiers(code))
    while unused := [m for m in _DEFINITIONS.finditer(code) if _is_unused(m, uses)]:
        for match in reversed(unused):
            code = code[: match.start()] + code[match.end() :]
            uses.subtract(identifiers(match[0]))
    return re.sub(r"\n{3,}", "\n\n", code)
