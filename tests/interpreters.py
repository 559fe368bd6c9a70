"""Runs one program, unchanged, on CPython, on Unix MicroPython and on each emulated processor."""

import ast
import os
import subprocess
import sys
import tempfile
from dataclasses import astuple
from pathlib import Path

import pytest

import anywear_core
from anywear.chain.modules import with_imports
from tests.boards import require_virtual_board
from tests.cortex_m import cortex_m

EVERYWHERE = ("cpython", "micropython", "m0", "m4f", "rv32", "xtensa")
everywhere = pytest.mark.parametrize("interpreter", EVERYWHERE)
with_floats = pytest.mark.parametrize("interpreter", EVERYWHERE[:-1])  # that bench board has none

_LAUNCHER = "import sys, micropython_run; micropython_run.run_main(['micropython', *sys.argv[1:]])"

# Prints each window's features and result, for the samples in a file.
_CHAIN = """
from anywear_core import tables
from anywear_core.engine import Engine
engine = Engine(tables.load(open("model.bin", "rb")), {rate_mhz})
samples, file = tables.ints(9 * 8), open("samples.bin", "rb")
while True:
    count = file.readinto(samples) // 36
    if not count:
        break
    engine.push(samples, count)
    while engine.results:
        print((list(engine.recognisers[0].features), engine.results.pop()))
"""


def run_on(interpreter, program, modules, files=None):
    """Each printed line, as a Python value. `modules` are those of `anywear_core` that it needs."""
    if interpreter not in ("cpython", "micropython"):
        with cortex_m(interpreter) as board:
            board.install(f"anywear_core.{name}" for name in with_imports(modules))
            board.put(files or {})
            printed = board.run(program, timeout=900)
    else:
        printed = _run_here(interpreter, program, files or {})
    return [ast.literal_eval(line) for line in printed.splitlines()]


def run_chain(interpreter, model, samples, rate):
    """(features, (start_ms, end_ms, label, percent, is_event)) for each window."""
    files = {"model.bin": model.device_bytes(), "samples.bin": samples.astype("<i4").tobytes()}
    program = _CHAIN.format(rate_mhz=round(rate * 1000))
    return run_on(interpreter, program, model.device_modules(), files)


def as_on_a_board(window):
    times = round(1000 * window.start), round(1000 * window.end)
    return (*times, window.label, round(100 * window.confidence), False, *astuple(window)[6:])


def _run_here(interpreter, program, files):
    if interpreter == "micropython":
        require_virtual_board()
    command = [sys.executable, *["-c", _LAUNCHER] * (interpreter == "micropython")]
    environment = os.environ | {"MICROPYPATH": str(Path(anywear_core.__file__).parents[1])}
    with tempfile.TemporaryDirectory() as folder:
        for name, content in (files | {"program.py": program.encode()}).items():
            Path(folder, name).write_bytes(content)
        done = subprocess.run(
            [*command, "program.py"], cwd=folder, env=environment, capture_output=True, text=True
        )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout
