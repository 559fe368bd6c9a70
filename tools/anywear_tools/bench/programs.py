"""Runs the programs of `on_board` on a bench board."""

import ast
from pathlib import Path
from typing import Any

from anywear.board.install.precompile import precompile
from anywear_tools.cortex_m import CortexM

_TIMEOUT_SECONDS = 1800


def run_program(board: CortexM, name: str, *arguments: object) -> Any:
    """What `main` returns, on a fresh heap."""
    source = (Path(__file__).with_name("on_board") / f"{name}.py").read_text(encoding="utf-8")
    board.put({"program.mpy": precompile(source, f"{name}.py", "")})
    board.reset()
    printed = board.run(f"import program; print(program.main(*{arguments!r}))", _TIMEOUT_SECONDS)
    return ast.literal_eval(printed.splitlines()[-1])
