"""Runs on MicroPython as `time`: the simulator's clock, which wraps as a 32-bit board's does."""

from time import gmtime, localtime, mktime, time, time_ns  # noqa: F401

from board_link import SLEEP, TICKS, ask
from board_timer import catch_up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PERIOD = 1 << 30

after_sleep: "Any" = None  # the radio's work


def ticks_us() -> int:
    return catch_up(ask(TICKS)) % _PERIOD


def ticks_ms() -> int:
    return catch_up(ask(TICKS)) // 1000 % _PERIOD


ticks_cpu = ticks_us


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % _PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _PERIOD // 2) % _PERIOD - _PERIOD // 2


def sleep_us(microseconds: int) -> None:
    if microseconds > 0:
        catch_up(ask(SLEEP, microseconds // 1000, microseconds % 1000))
        if after_sleep:
            after_sleep()


def sleep_ms(milliseconds: int) -> None:
    sleep_us(milliseconds * 1000)


def sleep(seconds: float) -> None:
    sleep_us(int(seconds * 1e6))
