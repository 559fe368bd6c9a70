"""Runs `anywear` as a user does."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from click.testing import CliRunner

from anywear.cli import anywear as group
from anywear.cli.views.terminal import Terminal
from anywear.support.errors import AnywearError
from anywear.support.feedback import shown_to
from tests.forked import run_anywear

_SLOW_IMPORTS = ["numba", "scipy.signal", "sklearn.ensemble", "sklearn.neural_network", "rich.live"]
_CAN_FORK = sys.platform == "linux"


def anywear(*arguments, expect_failure=False, timeout=300, **options):
    """In a process of its own. `options` are those of `subprocess.run`."""
    words = list(map(str, arguments))
    if _CAN_FORK and not options:
        done = _forked(words, timeout)
    else:
        command = [sys.executable, "-m", "anywear", *words]
        done = subprocess.run(
            command, capture_output=True, encoding="utf-8", timeout=timeout, **options
        )
    assert "Traceback" not in done.stderr, done.stderr
    assert bool(done.returncode) == expect_failure, done.stdout + done.stderr
    return done


def _forked(words, timeout):
    """From a process that has imported the libraries, which take most of a command's time."""
    forks = multiprocessing.get_context("forkserver")
    forks.set_forkserver_preload(_SLOW_IMPORTS)
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "stdout"), Path(folder, "stderr")
        process = forks.Process(target=run_anywear, args=(words, dict(os.environ), outputs))
        process.start()
        process.join(timeout)
        if process.is_alive():
            process.kill()
            raise subprocess.TimeoutExpired(words, timeout)
        printed = (path.read_text("utf-8") for path in outputs)
        return subprocess.CompletedProcess(words, process.exitcode, *printed)


def in_process(*arguments):
    """Far quicker. A refusal's message ends `stderr`, as it does in a terminal."""
    with shown_to(Terminal()):
        done = CliRunner().invoke(group, list(map(str, arguments)))
    if done.exception and not isinstance(done.exception, AnywearError | SystemExit):
        raise done.exception
    refusal = f"Error: {done.exception}" if isinstance(done.exception, AnywearError) else ""
    return subprocess.CompletedProcess(
        arguments, done.exit_code, done.stdout, done.stderr + refusal
    )
