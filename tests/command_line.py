"""Runs `anywear` as a user does."""

import subprocess
import sys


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
