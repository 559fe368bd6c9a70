"""Shortens the names that only one module uses, before it is precompiled.

MicroPython keeps every name that it has ever loaded, so modules that share a few short ones take
about 4 KB less memory. For this to be safe, board code never imports a private name, and passes
by keyword only to functions that have defaults.
"""

import ast
from functools import cache

_GUARD = "TYPE_CHECKING"
# Every MicroPython already knows these, so parameters and attributes that take them cost nothing.
_NAMES_IN_ROM = (
    "isalpha", "isdigit", "islower", "isspace", "isupper", "lstrip", "rfind", "rindex", "rsplit",
    "rstrip", "popitem", "setdefault", "issubclass", "callable", "classmethod", "staticmethod",
)  # fmt: skip


@cache
def minify(source: str) -> str:
    module = ast.parse(source)
    module.body = [kept for statement in module.body for kept in _at_run_time(statement)]
    _rename(module, _short_names(module), members=True)
    keywords = {node.arg for node in ast.walk(module) if isinstance(node, ast.keyword)}
    for function in _outer_functions(module.body):
        if not function.args.defaults:
            parameters = [a.arg for a in function.args.args if a.arg not in {"self", *keywords}]
            used = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
            free = [name for name in _NAMES_IN_ROM if name not in used.union(parameters)]
            _rename(function, dict(zip(parameters, free, strict=False)), members=False)
    for node in ast.walk(module):
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Tuple):
            _drop_brackets(node)
    return ast.unparse(module)


def _short_names(module: ast.Module) -> dict[str, str]:
    """Functions and globals are numbered, since a borrowed name would mislead in a traceback."""
    nodes, private = list(ast.walk(module)), _private_names(module)
    taken = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    bound = {getattr(node, "id", None) or getattr(node, "name", None) for node in nodes}
    attributes = [name for name in private if name not in bound]
    free = [name for name in _NAMES_IN_ROM if name not in taken]
    borrowed = dict(zip(attributes, free, strict=False))
    others = [name for name in private if name not in borrowed]
    return borrowed | {name: f"_{number}" for number, name in enumerate(others)}


def _drop_brackets(assignment: ast.Assign) -> None:
    """MicroPython builds a tuple for `a, b = (b, a)`, but none for `a, b = b, a`."""
    if isinstance(assignment.value, ast.Tuple) and len(assignment.value.elts) > 1:
        assignment.value = ast.Name(", ".join(map(ast.unparse, assignment.value.elts)))


def _at_run_time(statement: ast.stmt) -> list[ast.stmt]:
    if isinstance(statement, ast.If) and ast.unparse(statement.test) == _GUARD:
        return statement.orelse
    return [] if ast.unparse(statement) == f"{_GUARD} = False" else [statement]


def _private_names(module: ast.Module) -> list[str]:
    """Those that the module defines. Constants need no name at run time."""
    nodes = list(ast.walk(module))
    classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
    own = {"Exception", *(node.name for node in classes)}
    inherits = any(ast.unparse(base) not in own for node in classes for base in node.bases)
    defined, members, constants = [], set(), set()
    for node in nodes:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.append(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.append(node.id)
        elif isinstance(node, ast.Attribute):
            members.add(node.attr)
            defined += [node.attr] * isinstance(node.ctx, ast.Store)
        elif isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("const("):
            constants.add(ast.unparse(node.targets[0]))
    # A base class in another module has taken the same short names for its own members.
    kept = constants | (members if inherits else set())
    private = [name for name in defined if name[:1] == "_" and name[1:2].isalpha()]
    return [name for name in dict.fromkeys(private) if name not in kept]


def _outer_functions(body: list[ast.stmt]) -> list[ast.FunctionDef]:
    methods = [
        f for node in body if isinstance(node, ast.ClassDef) for f in _outer_functions(node.body)
    ]
    return [node for node in body if isinstance(node, ast.FunctionDef)] + methods


def _rename(tree: ast.AST, names: dict[str, str], members: bool) -> None:
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = names.get(node.id, node.id)
        elif isinstance(node, ast.arg):
            node.arg = names.get(node.arg, node.arg)
        elif isinstance(node, ast.Global | ast.Nonlocal):
            node.names = [names.get(name, name) for name in node.names]
        elif members and isinstance(node, ast.Attribute):
            node.attr = names.get(node.attr, node.attr)
        elif members and isinstance(node, ast.FunctionDef | ast.ClassDef):
            node.name = names.get(node.name, node.name)
