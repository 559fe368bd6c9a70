"""What can be made to go wrong."""

from dataclasses import dataclass

FAULTS = {
    "stall": "the processor stops, as in a long garbage collection",
    "stall-in-read": "the same, between asking for the FIFO's level and reading it",
    "i2c": "every transfer on the bus fails",
    "i2c-once": "one transfer fails",
    "i2c-in-read": "one long read fails half-way, having taken bytes from the FIFO",
    "stuck-bus": "the sensor holds SDA low until SCL is pulsed",
    "unplug": "the sensor is absent, and comes back in its power-on state",
    "freeze": "the sensor repeats one sample",
    "unread": "the host stops reading the serial port",
    "noise": "bytes on the serial line are damaged",
    "cable": "the connection drops and the port is gone, while the board runs on",
    "reset": "the board restarts, and the connection drops",
}


@dataclass
class Fault:
    kind: str
    at: float  # seconds into the replay
    seconds: float


class Faults:
    def __init__(self) -> None:
        self._planned: list[Fault] = []
        self._ends: dict[str, float] = {}
        self._armed: dict[str, float] = {}

    def plan(self, fault: Fault) -> None:
        self._planned.append(fault)

    def begin_due(self, replay_time: float, now: float) -> None:
        for fault in [fault for fault in self._planned if fault.at <= replay_time]:
            self._planned.remove(fault)
            self._ends[fault.kind] = now + fault.seconds
            self._armed[fault.kind] = fault.seconds

    def active(self, kind: str, now: float) -> bool:
        return now < self._ends.get(kind, -1.0)

    def armed(self, kind: str) -> bool:
        return kind in self._armed

    def take(self, kind: str) -> float | None:
        """The length of a fault that has begun, once."""
        return self._armed.pop(kind, None)
