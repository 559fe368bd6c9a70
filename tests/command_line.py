"""Runs `anywear` as a user does."""

import subprocess
import sys

from click.testing import CliRunner

from anywear.cli import anywear as group
from anywear.cli.views.terminal import Terminal
from anywear.support.errors import AnywearError
from anywear.support.feedback import shown_to


def anywear(*arguments, expect_failure=False, timeout=300, **options):
    done = subprocess.run(
        [sys.executable, "-m", "anywear", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert bool(done.returncode) == expect_failure, done.stdout + done.stderr
    return done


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
