import subprocess

import pytest

from anywear import load_model
from anywear.board.install.precompile import precompile
from anywear.chain.modules import code_bytes, source_path


def test_a_models_cost_needs_no_compiler(monkeypatch):
    def refuse(*_, **__):
        raise OSError("Exec format error")

    monkeypatch.setattr(subprocess, "Popen", refuse)
    assert load_model().cost.ram_bytes > 30_000


def test_the_estimate_of_compiled_code_is_near_the_compilers():
    names = load_model().device_modules()
    compiled = sum(len(precompile(source_path(x).read_text(), "x.py", "armv6m")) for x in names)
    assert code_bytes(names) == pytest.approx(compiled, rel=0.3)
