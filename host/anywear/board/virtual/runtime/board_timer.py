"""Runs on MicroPython: `machine.Timer` in virtual time.

Ticks that have fallen due run when the program next sleeps or reads the clock. An ADC that is
read in a tick gives the value of the instant at which the tick was due.
"""

from board_link import TICKS, ask

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_running: "list[Timer]" = []


class Timer:
    ONE_SHOT, PERIODIC = 0, 1
    late_us = 0  # of the tick that is running
    busy = False

    def __init__(self, number: int = -1, **settings: "Any") -> None:
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        freq: float = 0,
        period: int = 1000,
        callback: "Any" = None,
        hard: bool = False,
    ) -> None:
        self.deinit()
        self.mode, self.callback = mode, callback
        self.period_us = max(1, round(1e6 / freq) if freq else period * 1000)
        self.due_us = ask(TICKS) + self.period_us
        _running.append(self)

    def deinit(self) -> None:
        if self in _running:
            _running.remove(self)


def catch_up(now_us: int) -> int:
    if not _running or Timer.busy:
        return now_us
    Timer.busy = True
    try:
        for timer in _running:
            while timer.due_us <= now_us and timer in _running:
                Timer.late_us = now_us - timer.due_us
                timer.due_us += timer.period_us
                if timer.mode == Timer.ONE_SHOT:
                    timer.deinit()
                if timer.callback:
                    timer.callback(timer)
    finally:
        Timer.late_us, Timer.busy = 0, False
    return now_us
