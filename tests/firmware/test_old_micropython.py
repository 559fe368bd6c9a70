"""The firmware on the oldest MicroPython that `flash` accepts, whose `import` works otherwise.

conda-forge has it: `micromamba create -p DIR micropython=1.19.1`. Name DIR/bin/micropython in
ANYWEAR_OLD_MICROPYTHON.
"""

import os
import subprocess
from pathlib import Path

import pytest

import anywear_core
import anywear_device
from anywear import load_model, predict
from anywear.board.install.bundle import firmware, loader_files, stock_main
from anywear.board.install.facts import Form
from anywear.board.install.precompile import with_viper
from anywear.board.link.messages import Decoder
from anywear_device import MODEL_PATH, paths
from anywear_tools.cortex_m.canned_bus import canned_files
from tests import boards

INTERPRETER = os.environ.get("ANYWEAR_OLD_MICROPYTHON")
pytestmark = pytest.mark.skipif(not INTERPRETER, reason="needs ANYWEAR_OLD_MICROPYTHON")


def run(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    environment = os.environ | {"MICROPYPATH": ":lib"}
    done = subprocess.run(
        [INTERPRETER, "main.py"], cwd=folder, env=environment, capture_output=True, timeout=60
    )
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


@pytest.mark.parametrize("compiled", [False, True])
def test_the_stock_main_gives_the_labels_of_predict(tmp_path, compiled):
    model, motion = load_model(), boards.exercises().rows(slice(500))
    main = stock_main().replace(b"run()", b"run(__import__('canned_bus').Bus(once=True))")
    files = {paths.FIRMWARE: firmware(model, Form(compiled, viper=False)), "main.py": main}
    files |= {MODEL_PATH: model.device_bytes()} | loader_files() | canned_files(motion)
    heard = [m.fields.split()[3] for m in Decoder().feed(run(tmp_path, files)) if m.kind == "label"]
    assert heard[:2] == [window.label for window in predict(model, motion)[:2]]


def test_its_viper_takes_every_kernel(tmp_path):
    for package in (anywear_core, anywear_device):
        for path in Path(package.__file__).parent.rglob("*.py"):
            source = with_viper(path.read_text(encoding="utf-8"))
            run(tmp_path, {"main.py": f"compile({source!a}, {path.name!r}, 'exec')".encode()})
