import ast
from graphlib import TopologicalSorter
from pathlib import Path

import anywear_device

PACKAGE = Path(anywear_device.__file__).parent


def imported_by(path):
    """Also within functions, and for annotations alone."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def test_no_module_of_the_firmware_imports_one_that_imports_it():
    graph = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): set(imported_by(path))
        for path in PACKAGE.rglob("*.py")
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("anywear_device.probe") < order.index("anywear_device.sampler")
