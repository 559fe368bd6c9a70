"""Runs on MicroPython as `os`: the Unix port's own, with the `uname` of the simulated board."""

import sys
from collections import namedtuple
from os import *  # noqa: F403
from os import getenv

_Uname = namedtuple("_Uname", ("sysname", "nodename", "release", "version", "machine"))


def uname() -> _Uname:  # type: ignore[no-redef]
    port, release = getenv("BOARD_PORT"), getenv("BOARD_VERSION")
    return _Uname(port, port, release, sys.version, getenv("BOARD_MACHINE"))
