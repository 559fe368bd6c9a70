"""A periodic timer on any port. Each has other timers, and its own way of starting one."""

import sys

from machine import Timer

from anywear_device import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_COUNTS_WHOLE_MS = ("pyboard", "mimxrt", "samd")
_NRF_TIMER = 3  # 0 is the radio's

_callback: "Any" = None
_step = _phase = 0  # in thousandths of a call


def start(rate_hz: int, callback: "Any") -> "tuple[Any, bool]":
    """The timer, and whether it interrupts even a kernel, so that it never drops a tick."""
    global _callback, _step
    _callback, _step = callback, 1000
    if hasattr(Timer, "start"):  # nRF, which takes only a plain function
        timer = Timer(_NRF_TIMER, period=1_000_000 // rate_hz, callback=_tick)
        timer.start()
        return timer, True
    settings = {"freq": rate_hz, "callback": callback}
    if sys.platform in _COUNTS_WHOLE_MS and 1000 % rate_hz:
        _step, settings = rate_hz, {"period": 1, "callback": _tick}
    for number in (-1, 0):
        for options in ({"hard": True}, {}):
            try:
                timer = Timer(number)
                timer.init(mode=Timer.PERIODIC, **dict(settings, **options))
                return timer, bool(options)
            except (ValueError, TypeError, AttributeError):
                pass
    raise Fault("emg", "no timer")


def _tick(timer: "Any") -> None:
    global _phase
    _phase += _step
    if _phase >= 1000:
        _phase -= 1000
        _callback(timer)
