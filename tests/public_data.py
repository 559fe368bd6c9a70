"""The public recordings that some tests use. They live outside the repository."""

import os
from pathlib import Path

import pytest

from anywear_tools.archives import unpack
from tests.paths import ROOT

REFERENCE = Path(os.environ.get("ANYWEAR_REFERENCE", ROOT.parent / "shared"))


def reference(relative_path):
    path = REFERENCE / relative_path
    if not path.exists():
        pytest.skip(f"needs {relative_path} in the folder that ANYWEAR_REFERENCE names")
    return path


def unpacked(name):
    archive, fcntl = reference(f"data/{name}.tar.bz2"), pytest.importorskip("fcntl")
    with archive.open("rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)  # so that one worker unpacks it, and the others wait
        return unpack(archive)
