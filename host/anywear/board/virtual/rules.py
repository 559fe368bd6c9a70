"""What each MicroPython port accepts as a pin and as a bus. Each raises what that port does."""

import re

SOFT_I2C = -1
ERASE_SECONDS = {"nrf": 0.085}  # of 4 KB; elsewhere, as a W25Q's:
USUAL_ERASE_SECONDS = 0.045

_PIN_NAMES = {
    "rp2": r"[12]?\d|LED|WL_GPIO[0-2]",
    "esp32": r"[1-4]?\d",
    "nrf": r"[1-4]?\d",
    "stm32": r"[A-C]1?\d|[XY]\d\d?",
}
_ADC_PINS = {"rp2": r"2[6-9]", "nrf": r"[2-5]|2[89]|3[01]"}
_BUSES = {"rp2": (0, 1), "esp32": (0, 1), "nrf": (0, 1), "stm32": (1, 2), "mimxrt": (0, 1, 2)}


def check_pin(port: str, name: str) -> None:
    if not re.fullmatch(_PIN_NAMES.get(port, ".+"), name):
        raise ValueError("invalid pin")


def check_adc(port: str, name: str) -> None:
    if not re.fullmatch(_ADC_PINS.get(port, ".+"), name):
        raise ValueError("no ADC")


def bus_pins(port: str, bus: int, pins: tuple[str, ...], own: tuple[str, str]) -> tuple[str, ...]:
    """The pins that a new bus really uses. `own` are those of the board's first fixed bus."""
    if bus == SOFT_I2C:
        return () if port == "nrf" else pins  # there it never pulls a line low
    if bus not in _BUSES.get(port, (bus,)):
        raise ValueError("no such bus")
    if port in ("stm32", "mimxrt"):
        if pins:
            raise ValueError("explicit choice") if port == "stm32" else TypeError("extra arguments")
        return own if bus == _BUSES[port][0] else ()
    if port == "nrf" and not pins:
        raise TypeError("pins are required")
    if port == "rp2" and pins:
        numbers = [int(pin) % 4 if pin.isdigit() else -1 for pin in pins]
        if numbers != [2 * bus, 2 * bus + 1]:
            raise ValueError("bad SCL pin")
    return pins
