"""Where the sensor is wired on the boards that people own."""

import re
from dataclasses import asdict, dataclass, replace

from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core import tables

CHIPS = ("mpu6050", "mpu9250", "mpu6886", "icm20948", "lsm6dsox", "lsm6ds3trc", "lsm9ds1")


@dataclass(frozen=True)
class Settings:
    """What the firmware cannot find by probing. An empty field is left to the default."""

    i2c: str = ""  # the bus's number, or "soft"
    sda: str = ""
    scl: str = ""
    power: str = ""  # pins to drive high, separated by spaces
    chip: str = ""  # the driver to use, whatever the chip's ID says
    emg: str = ""  # ADC pins, separated by spaces

    def __post_init__(self) -> None:
        if bool(self.sda) != bool(self.scl):
            raise AnywearError("Give both --sda and --scl.")
        if not re.fullmatch(r"|soft|[0-9]{1,2}", self.i2c):
            raise AnywearError(f"--i2c takes a bus number or 'soft', not {self.i2c!r}.")
        for pins in (self.sda, self.scl, *self.power.split(), *self.emg.split()):
            if not re.fullmatch(r"[\w.]{0,16}", pins, re.ASCII):
                raise AnywearError(
                    f"{pins!r} is no pin. Give a GPIO number, or a name such as PB7."
                )

    def given(self) -> dict[str, str]:
        return {name: value for name, value in asdict(self).items() if value}

    def to_bytes(self) -> bytes:
        return tables.pack({name: value.encode() for name, value in self.given().items()})


PRESETS = {
    "pico": Settings("0", "8", "9"),
    "esp32": Settings("0", "21", "22"),
    "nano-rp2040": Settings("0", "12", "13"),
    "nano-33-ble": Settings("1", "14", "15", power="22 32"),
    "xiao-nrf52840": Settings("0", "7", "27", power="40"),
    "m5stickc": Settings("0", "21", "22", power="4"),  # the Plus2 switches itself off without it
}

# By `os.uname().machine`. An M5StickC runs the generic ESP32 build, so it has to be named.
_MACHINES = {
    "Nano RP2040 Connect": "nano-rp2040",
    "Nano 33 BLE": "nano-33-ble",
    "XIAO nRF52840": "xiao-nrf52840",
    "Raspberry Pi Pico": "pico",
    "with ESP32$": "esp32",
}


_FIRST_ADC_PIN = 26
_ADC_PIN_COUNTS = {"Raspberry Pi Pico": 3, "Virtual board": 64}

# These have 256 KB for files, and each file takes 4 KB, so they get only their own chip's driver.
_ONLY_CHIPS = {"nano-33-ble": "lsm9ds1", "xiao-nrf52840": "lsm6ds3trc"}


def only_chip(machine: str) -> str:
    return _ONLY_CHIPS.get(_own_preset(machine), "")


def _own_preset(machine: str) -> str:
    return next((name for text, name in _MACHINES.items() if re.search(text, machine, re.I)), "")


def settle(stored: Settings | None, machine: str, preset: str | None, wanted: Settings) -> Settings:
    """The wanted fields, over the named preset, or else what is stored, or else the board's own."""
    if preset and preset not in PRESETS:
        raise AnywearError(f"Unknown board '{preset}'. Choose from: {', '.join(PRESETS)}.")
    base = PRESETS[preset] if preset else stored or PRESETS.get(_own_preset(machine), Settings())
    if wanted.sda.isdigit() and not wanted.i2c and re.search("RP2[0-9]{3}", machine):
        base = replace(base, i2c=str(int(wanted.sda) // 2 % 2))  # there, the pins fix the bus
    settled = replace(base, **wanted.given())
    return replace(settled, chip="") if settled.chip == "auto" else settled


def with_emg_pins(settings: Settings, machine: str, channels: int) -> Settings:
    """One pin a channel. Where the ADC's pins are known, the first ones are the default."""
    given = settings.emg.split()
    if len(given) == channels:
        return settings
    count = next((n for text, n in _ADC_PIN_COUNTS.items() if re.search(text, machine)), 0)
    usual = [str(_FIRST_ADC_PIN + index) for index in range(count)]
    if channels > count or given != usual[: len(given)]:
        raise AnywearError(
            f"The model reads {channels} EMG channels, and {len(given)} pins are set for them. "
            "Give one ADC pin for each, as in --emg-pins 26,27,28."
        )
    feedback.note(f"EMG is read from pins {', '.join(usual[:channels])}; --emg-pins changes that.")
    return replace(settings, emg=" ".join(usual[:channels]))
