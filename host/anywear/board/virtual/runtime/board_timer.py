"""Runs on MicroPython: `machine.Timer` in virtual time, with each port's rules.

Ticks that have fallen due run when the program next sleeps or reads the clock. An ADC that is
read in a tick gives the value of the instant at which the tick was due.
"""

from board_link import STALLED, TICKS, ask
from board_sys import PORT, VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_QUEUED_TICKS = 8  # of a timer that is not hard; in a stall, the rest are dropped
_COUNTS_WHOLE_MS = PORT in ("stm32", "mimxrt", "samd")
_CAN_BE_HARD = VERSION >= (1, 27) if _COUNTS_WHOLE_MS else VERSION >= (1, 26) and PORT != "esp32"

_running: "list[Ticker]" = []


class Ticker:
    ONE_SHOT, PERIODIC = 0, 1
    late_us = 0  # of the tick that is running
    busy = False

    def run(self, mode: int, period_us: int, callback: "Any", hard: bool) -> None:
        self.deinit()
        self.mode, self.period_us, self.callback, self.hard = mode, period_us, callback, hard
        self.due_us = ask(TICKS) + period_us
        _running.append(self)

    def deinit(self) -> None:
        if self in _running:
            _running.remove(self)


class _UsualTimer(Ticker):
    def __init__(self, number: int = -1, **settings: "Any") -> None:
        if PORT != "virtual" and (number < 0) == (PORT == "esp32"):
            raise ValueError("no such timer")
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = Ticker.PERIODIC,
        freq: float = 0,
        period: int = 1000,
        callback: "Any" = None,
        hard: bool = False,
    ) -> None:
        if hard and not _CAN_BE_HARD:
            raise TypeError("extra keyword arguments given")
        period_us = round(1e6 / freq) if freq else period * 1000
        if _COUNTS_WHOLE_MS:
            period_us = max(1, period_us // 1000) * 1000
        self.run(mode, max(1, period_us), callback, hard)


class _NrfTimer(Ticker):
    def __init__(self, number: int, *, period: int, callback: "Any") -> None:
        if not 0 < number < 5 or type(callback).__name__ != "function":
            raise ValueError("no such timer, or no function")
        self._settings = self.PERIODIC, period, callback, True

    def start(self) -> None:
        self.run(*self._settings)


Timer = _NrfTimer if PORT == "nrf" else _UsualTimer


def catch_up(now_us: int) -> int:
    if not _running or Ticker.busy:
        return now_us
    Ticker.busy = True
    try:
        stalled_us = 0 if all(timer.hard for timer in _running) else ask(STALLED)
        for timer in _running:
            if not timer.hard:
                dropped = stalled_us // timer.period_us - _QUEUED_TICKS
                timer.due_us += max(0, dropped) * timer.period_us
            while timer.due_us <= now_us and timer in _running:
                Ticker.late_us = now_us - timer.due_us
                timer.due_us += timer.period_us
                if timer.mode == Ticker.ONE_SHOT:
                    timer.deinit()
                if timer.callback:
                    timer.callback(timer)
    finally:
        Ticker.late_us, Ticker.busy = 0, False
    return now_us
