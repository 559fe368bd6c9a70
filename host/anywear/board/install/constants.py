"""Writes imported constants into a module's source, so that each is declared only once.

MicroPython inlines only a module's own constants. To look up another's takes time and memory, and
viper cannot compute with it at all.
"""

import ast
import importlib
from collections.abc import Iterator

_PACKAGE = "anywear_core."

Edit = tuple[ast.expr | ast.stmt, str]


def inlined(source: str) -> str:
    """Every int from `from anywear_core.MODULE import NAME` as a literal. Lines stay in place."""
    if _PACKAGE not in source:
        return source
    module = ast.parse(source)
    values: dict[str, int] = {}
    edits = list(_shortened_imports(module, values))
    edits += [
        (node, f"({values[node.id]})")
        for node in ast.walk(module)
        if isinstance(node, ast.Name) and node.id in values
    ]
    lines = source.encode().split(b"\n")  # a node's columns count bytes
    for node, text in sorted(edits, key=lambda edit: (-edit[0].lineno, -edit[0].col_offset)):
        first, last = node.lineno - 1, node.end_lineno or node.lineno
        changed = lines[first][: node.col_offset] + text.encode()
        changed += lines[last - 1][node.end_col_offset :]
        lines[first:last] = [changed, *[b""] * (last - first - 1)]
    return b"\n".join(lines).decode()


def _shortened_imports(module: ast.Module, values: dict[str, int]) -> Iterator[Edit]:
    """Each import without its ints, which go into `values`."""
    for node in module.body:
        if isinstance(node, ast.ImportFrom) and (name := node.module or "").startswith(_PACKAGE):
            members, kept = vars(importlib.import_module(name)), []
            for alias in node.names:
                if type(members.get(alias.name)) is int:
                    values[alias.asname or alias.name] = members[alias.name]
                else:
                    kept.append(alias)
            if kept != node.names:
                yield node, ast.unparse(ast.ImportFrom(name, kept, 0)) if kept else ""
