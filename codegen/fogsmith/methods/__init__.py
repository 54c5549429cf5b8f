"""The registry. Each folder here is found by itself, and lists its methods in `METHODS`."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from fogsmith.errors import InputError
from fogsmith.methods.contract import Method

DEFAULT_SITE = "shank"
DEFAULT_METHOD = "recurrent"
ANY_SITE_METHOD = "trees"
BASELINE_METHOD = "freeze-index"
"""Every report compares its detector with this one."""
STRIDE_METHOD = "stride"
"""Its kernel also measures strides for their own sake."""

METHODS: dict[str, Method[Any]] = {
    method.name: method
    for folder in iter_modules(__path__)
    if folder.ispkg
    for method in import_module(f"{__name__}.{folder.name}").METHODS
}


def default_method(site: str) -> str:
    return DEFAULT_METHOD if site.endswith(DEFAULT_SITE) else ANY_SITE_METHOD


def method_named(name: str) -> Method[Any]:
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}; choose from {', '.join(METHODS)}")
    return METHODS[name]
