"""Compiles the board's own kernels for the host, so that there is one source for both."""

import ast
import hashlib
import inspect
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.extending import register_jitable

_KERNEL_PACKAGE = "anywear_core"


def jit(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a kernel, or a host loop that calls kernels, to run on NumPy arrays.

    Pass int32 arrays for `ptr32` and uint8 arrays for `ptr8`. Indices are not checked.
    """
    modules = _kernel_modules(function.__globals__)
    if function.__module__.startswith(_KERNEL_PACKAGE):
        modules.add(function.__module__)
    # Numba notices edits to the function's own file only, so the folder is named for the rest.
    digest = hashlib.sha256("".join(_register(name) for name in sorted(modules)).encode())
    settings: Any = numba.config
    default_folder = settings.CACHE_DIR
    settings.CACHE_DIR = str(platformdirs.user_cache_path("anywear") / digest.hexdigest()[:16])
    try:
        return numba.njit(cache=True, nogil=True)(function)
    finally:
        settings.CACHE_DIR = default_folder


def _kernel_modules(namespace: dict[str, Any], found: set[str] | None = None) -> set[str]:
    """The shared modules that a namespace reaches, directly or through one another."""
    found = set() if found is None else found
    for value in list(namespace.values()):
        name = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
        if isinstance(name, str) and name.startswith(f"{_KERNEL_PACKAGE}.") and name not in found:
            found.add(name)
            _kernel_modules(vars(sys.modules[name]), found)
    return found


@cache
def _register(module_name: str) -> str:
    """Make a module's kernels callable from compiled code, and return what they depend on."""
    module = sys.modules[module_name]
    source = Path(inspect.getfile(module)).read_text(encoding="utf-8")
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            register_jitable(getattr(module, node.name))
    # Numba freezes the values of imported constants too.
    return source + repr([item for item in vars(module).items() if type(item[1]) is int])
