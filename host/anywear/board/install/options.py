"""Whether a board can have Bluetooth and light sleep, and the settings that give them."""

import zlib
from dataclasses import replace

from anywear.board.install.facts import Facts
from anywear.board.install.presets import BOARDS, Settings, board_of
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError

_SLEEPS_WELL_ON_RP2 = (1, 26)


def with_bluetooth(settings: Settings, repl: Repl, facts: Facts, name: bool | str) -> Settings:
    """`name` is what to advertise; True for one that differs from board to board."""
    if name and "bluetooth" not in facts.modules:
        other = " Its own `ubluepy` is another interface." if facts.family == "nrf" else ""
        raise AnywearError(
            f"--ble needs MicroPython's `bluetooth` module, which this board ({facts.machine}) "
            f"lacks.{other} A Pico W, a Nano RP2040 Connect and most ESP32 boards have it."
        )
    if name is True:
        serial = repl.call("attempt", "import machine; found = machine.unique_id()", b"")
        name = settings.ble or f"anywear-{zlib.crc32(serial) & 0xFFFF:04x}"
    return replace(settings, ble=name or "")


def with_sleep(settings: Settings, repl: Repl, facts: Facts, chip: str, emg: bool) -> Settings:
    """Light sleep, only where a computer can still reach the board when it is plugged in."""
    sleep = _usb_sense_pin(repl, facts, chip) if facts.family == "rp2" else "always"
    obstacle = _obstacle(settings, facts, emg) or (
        "" if sleep else "it has no pin that shows when it is plugged in"
    )
    if obstacle:
        feedback.warn(f"This board will not light-sleep, since {obstacle}.")
    return replace(settings, sleep="" if obstacle else sleep)


def _obstacle(settings: Settings, facts: Facts, emg: bool) -> str:
    if facts.family == "nrf":
        return "its processor already halts between readings"
    if settings.ble:
        return "the Bluetooth link would drop"
    if emg:
        return "EMG is sampled by a timer"
    if facts.family == "rp2":
        return "" if facts.version >= _SLEEPS_WELL_ON_RP2 else "that needs MicroPython 1.26"
    if facts.family == "stm32":
        return "its clock would stop"
    if board_of(facts.machine) not in (BOARDS["esp32"], BOARDS["m5-atom"]):
        return "its USB port might hang"
    return "its power pins might not stay high" if settings.power else ""


def _usb_sense_pin(repl: Repl, facts: Facts, chip: str) -> str:
    """A Pico's, if it is high now. Waveshare's boards run its build, and use it otherwise."""
    if "Raspberry Pi Pico" not in facts.machine or chip == "qmi8658":
        return ""
    pin = "WL_GPIO2" if board_of(facts.machine) is BOARDS["pico-w"] else 24
    level = repl.call("attempt", f"from machine import Pin; found = Pin({pin!r}, Pin.IN).value()")
    return str(pin) if level else ""
