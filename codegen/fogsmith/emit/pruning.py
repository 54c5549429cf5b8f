"""Drops what a model does not use, so that its C is short and compiles without a warning.

This relies on clang-format's layout: a definition starts in the first column, below its comment.
"""

import re
from collections import Counter

_COMMENT = r"/\*(?:[^*]|\*(?!/))*\*/"
_ABOVE = rf"^(?:{_COMMENT}\n)?"
_INTEGER = r"\(?-?\d+U?\)?"
_DEFINITIONS = re.compile(
    rf"{_ABOVE}static [^=;(){{]*?\b(?P<function>\w+)\([^;{{]*\{{\n.*?^\}}\n\n?"
    rf"|{_ABOVE}static const [^=;(){{]*?\b(?P<table>\w+)(?:\[[^=;]*\])? =[^;]*;\n\n?"
    rf"|^(?:{_COMMENT}\n(?=#define [^\n]*\n\n))?#define (?P<constant>\w+) {_INTEGER}\n"
    rf"|{_ABOVE}#if [^\n]*\n#define (?P<choice>\w+)[^\n]*\n#else\n#define (?P=choice)\n#endif\n\n",
    re.MULTILINE | re.DOTALL,
)


def identifiers(code: str) -> Counter[str]:
    return Counter(re.findall(r"\b[A-Za-z_]\w*", re.sub(_COMMENT, "", code)))


def _is_unused(definition: re.Match[str], uses: Counter[str]) -> bool:
    name = definition[str(definition.lastgroup)]
    return uses[name] == identifiers(definition[0])[name]


def prune(code: str) -> str:
    """Removes static functions, tables and macros that nothing else names."""
    while True:
        uses = identifiers(code)
        unused = [m for m in _DEFINITIONS.finditer(code) if _is_unused(m, uses)]
        if not unused:
            return re.sub(r"\n{3,}", "\n\n", code)
        for match in reversed(unused):
            code = code[: match.start()] + code[match.end() :]
