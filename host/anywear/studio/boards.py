"""The boards that the page may choose from: those plugged in, the one named, and a virtual one."""

from contextlib import ExitStack
from functools import cached_property
from typing import Any

from anywear.board.link.ports import board_ports
from anywear.board.virtual import VirtualBoard
from anywear.recordings import ReadOptions, load_demo
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

SPEEDS = (1, 5, 20)


class Boards:
    def __init__(self, given: str | None) -> None:
        self._given, self._chosen = given, given
        self._virtual: VirtualBoard | None = None
        self._wearer: dict[str, Any] = {}
        self._stack = ExitStack()

    def listed(self) -> list[str]:
        virtual = self._virtual.port if self._virtual else None
        return list(dict.fromkeys(filter(None, [self._given, virtual, *board_ports()])))

    def choose(self, port: str) -> None:
        """The page cannot name a device or a network address of its own."""
        if port not in self.listed():
            raise AnywearError("That board is no longer plugged in. Check its cable.")
        self._chosen = port

    @property
    def port(self) -> str:
        if port := self.described()["port"]:
            return str(port)
        raise AnywearError("No board is chosen. Plug one in, or start a virtual one, in step 1.")

    def described(self) -> dict[str, Any]:
        ports = self.listed()
        port = self._chosen if self._chosen in ports else ports[0] if len(ports) == 1 else None
        virtual = self._virtual and {"port": self._virtual.port, **self._wearer}
        return {"ports": ports, "port": port, "virtual": virtual}

    def wear(self, person: str, label: str, speed: int) -> None:
        """Start the virtual board if need be, and have one of the demo's people wear it."""
        people, labels = (list(dict.fromkeys(names)) for names in zip(*self._demo, strict=True))
        person, label = person or people[0], label or labels[0]
        if (person, label) not in self._demo or speed not in SPEEDS:
            raise AnywearError("The demo has no such recording. Choose one from the list.")
        if self._virtual is None:
            self._virtual = self._stack.enter_context(VirtualBoard(self._demo[person, label]))
            self._chosen = self._virtual.port
        elif (person, label) != (self._wearer["person"], self._wearer["label"]):
            self._virtual.replay(self._demo[person, label])
        self._virtual.speed = speed
        choices = {"people": people, "labels": labels, "speeds": SPEEDS}
        self._wearer = {"person": person, "label": label, "speed": speed, **choices}

    def stop_virtual(self) -> None:
        self._virtual = None
        self._stack.close()

    @cached_property
    def _demo(self) -> dict[tuple[str, str], Recording]:
        recordings = load_demo(ReadOptions(positions=("right_wrist",)))
        return {(each.person, next(each.spans())[0]): each for each in recordings}
