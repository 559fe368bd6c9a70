import ast
from pathlib import Path

import anywear_core
import anywear_device
from anywear.board.install.minify import minify

SOURCES = [
    path
    for package in (anywear_core, anywear_device)
    for path in Path(package.__file__).parent.rglob("*.py")
    if "reference" not in path.parts
]
NODES = [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text("utf-8")))]

BASE = """
TYPE_CHECKING = False
if TYPE_CHECKING:
    import missing
_factor = 3
class Base:
    def __init__(self, amount):
        self._amount = amount
    def _scaled(self, amount):
        return [_factor * amount * part for part in (self._amount,)][0]
    def total(self, extra=0):
        return self._scaled(2) + extra
"""
DERIVED = """
class Derived(Base):
    def __init__(self):
        super().__init__(5)
        self._other, self._third, self._fourth = 7, 8, 9
"""


def test_minified_modules_work_alone_and_together():
    base = {}
    exec(minify(BASE), base)
    derived = {"Base": base["Base"]}
    exec(minify(DERIVED), derived)
    assert derived["Derived"]().total(extra=1) == 31
    assert not any(name in minify(BASE) for name in ("amount", "_scaled", "_factor", "missing"))


def test_board_code_imports_no_private_name():
    imported = [alias.name for n in NODES if isinstance(n, ast.ImportFrom) for alias in n.names]
    assert imported and not [name for name in imported if name.startswith("_")]


def test_board_code_passes_by_keyword_only_to_functions_with_defaults():
    positional = {n.name for n in NODES if isinstance(n, ast.FunctionDef) and not n.args.defaults}
    classes = {n.name for n in NODES if isinstance(n, ast.ClassDef)}
    called = {
        ast.unparse(n.func).split(".")[-1] for n in NODES if isinstance(n, ast.Call) and n.keywords
    }
    assert called and not called & (positional | classes)
