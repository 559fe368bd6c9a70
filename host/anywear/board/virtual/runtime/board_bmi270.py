"""Runs on MicroPython as `bmi270`: stands in for the driver that is frozen into the Nano 33 BLE.

Like that one, it resets the chip and leaves it configured.
"""

from board_link import CONFIGURE_CHIP, ask
from board_time import sleep_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class BMI270:
    def __init__(self, bus: "Any", address: int = 0x68) -> None:
        bus.writeto_mem(address, 0x7E, b"\xb6")
        sleep_ms(250)
        ask(CONFIGURE_CHIP)
