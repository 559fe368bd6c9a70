"""Runs on MicroPython: `sys`, with the platform and version of the simulated board."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PORT = os.getenv("BOARD_PORT") or ""
VERSION = tuple(map(int, (os.getenv("BOARD_VERSION") or "").split(".")))


class Disguised:
    def __init__(self, real: "Any", **changes: "Any") -> None:
        self._real = real
        for name in changes:
            setattr(self, name, changes[name])

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._real, name)


disguised = Disguised(
    sys,
    platform="pyboard" if PORT == "stm32" else PORT,
    implementation=Disguised(sys.implementation, version=VERSION),
)
