"""Where the sensor is wired on the boards that people own."""

import re
from dataclasses import asdict, dataclass, replace

from anywear.board.install.facts import family_of
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core import tables
from anywear_device.identify import SENSORS

CHIPS = tuple(row[0] for row in SENSORS)


@dataclass(frozen=True)
class Settings:
    """What the firmware cannot find by probing. An empty field is left to the default."""

    i2c: str = ""  # the bus's number, or "soft"
    sda: str = ""
    scl: str = ""
    power: str = ""  # pins to drive high, separated by spaces
    chip: str = ""  # the driver to use, whatever the chip's ID says
    emg: str = ""  # ADC pins, separated by spaces
    guessed: str = ""  # set if SDA and SCL may be other parts' pins, to be tested before use
    sleep: str = ""  # for light sleep: "always", or the pin that is high on USB
    ble: str = ""  # the name to advertise

    def __post_init__(self) -> None:
        if bool(self.sda) != bool(self.scl):
            raise AnywearError("Give both --sda and --scl.")
        if not re.fullmatch(r"|soft|[0-9]{1,2}", self.i2c):
            raise AnywearError(f"--i2c takes a bus number or 'soft', not {self.i2c!r}.")
        for pins in (self.sda, self.scl, *self.power.split(), *self.emg.split()):
            if not re.fullmatch(r"[\w.]{0,16}", pins, re.ASCII):
                raise AnywearError(f"{pins!r} is no pin. Give a GPIO number, or a name such as B7.")
        if not re.fullmatch(r"[\w.-]{0,24}", self.ble, re.ASCII):
            raise AnywearError(
                f"{self.ble!r} is no Bluetooth name. Use up to 24 letters, digits and hyphens."
            )

    def given(self) -> dict[str, str]:
        return {name: value for name, value in asdict(self).items() if value}

    def to_bytes(self) -> bytes:
        return tables.pack({name: value.encode() for name, value in self.given().items()})


@dataclass(frozen=True)
class Board:
    settings: Settings
    machine: str = ""  # a pattern for `os.uname().machine`; none if it runs another board's build
    chips: tuple[str, ...] = ()  # soldered on
    usual_pins: str = ""  # other pairs of SDA and SCL at which boards with this build have a sensor


_RP2_PINS = "4,5 6,7 0,1 2,3 10,11 12,13 14,15 16,17 18,19 20,21 26,27"
_NANO_33 = Settings("1", "14", "15")  # the nRF boards' MicroPython powers the sensor itself

BOARDS = {
    "pico-w": Board(Settings("0", "8", "9"), r"Raspberry Pi Pico (2 )?W\b", usual_pins=_RP2_PINS),
    "nano-rp2040": Board(Settings("0", "12", "13"), "Nano RP2040 Connect", ("lsm6dsox",)),
    "pico": Board(Settings("0", "8", "9"), "with RP2[0-9]{3}", usual_pins=_RP2_PINS),
    "m5-atom": Board(Settings("0", "25", "21"), "M5Stack ATOM with", ("mpu6886", "bmi270")),
    "esp32": Board(
        Settings("0", "21", "22"),
        "with ESP32(-PICO.*|-D0WD.*)?$",
        usual_pins="25,21 23,22 19,18 26,32 5,4",
    ),
    "esp32-s3": Board(
        Settings("0", "8", "9"), "with ESP32-?S3", usual_pins="6,7 11,10 12,11 15,14 45,0 38,39 5,6"
    ),
    "esp32-c3": Board(Settings("0", "8", "9"), "with ESP32-?C[36]", usual_pins="6,7 4,5 5,6"),
    "pyboard": Board(Settings("1"), "with STM32"),
    "nano-33-ble": Board(_NANO_33, "Nano 33 BLE", ("lsm9ds1", "bmi270")),
    "nano-33-ble-rev2": Board(_NANO_33, chips=("bmi270",)),
    "xiao-nrf52840": Board(Settings("0", "7", "27"), "XIAO nRF52840", ("lsm6ds3trc",)),
    # The Plus2 switches itself off without pin 4.
    "m5stickc": Board(Settings("0", "21", "22", power="4"), chips=("mpu6886",)),
    "m5-cores3": Board(Settings("0", "12", "11"), chips=("bmi270",)),
    "m5-atoms3r": Board(Settings("0", "45", "0"), chips=("bmi270",)),
    "waveshare-rp2040-1.28": Board(Settings("1", "6", "7"), chips=("qmi8658",)),
    "waveshare-s3-1.28": Board(Settings("0", "6", "7"), chips=("qmi8658",)),
    "waveshare-s3-1.69": Board(Settings("0", "11", "10"), chips=("qmi8658",)),
    "waveshare-s3-amoled": Board(Settings("0", "15", "14"), chips=("qmi8658",)),
}
PRESETS = {name: board.settings for name, board in sorted(BOARDS.items())}

_XIAO_SUPPLY = "40"  # it needs the high drive that MicroPython sets, and `Pin` would take away
_FIRST_ADC_PIN = 26
_ADC_PIN_COUNTS = {"Raspberry Pi Pico": 3, "Virtual board": 64}


def board_of(machine: str) -> Board:
    """The one that MicroPython's build is for."""
    own = (b for b in BOARDS.values() if b.machine and re.search(b.machine, machine, re.I))
    return next(own, Board(Settings()))


def settle(stored: Settings | None, machine: str, preset: str | None, wanted: Settings) -> Settings:
    """The wanted fields, over the named preset, or else what is stored, or else the board's own."""
    if preset and preset not in PRESETS:
        raise AnywearError(f"Unknown board '{preset}'. Choose from: {', '.join(PRESETS)}.")
    own = board_of(machine)
    base = PRESETS[preset] if preset else stored
    base = base or replace(own.settings, guessed="yes" if own.usual_pins else "")
    if wanted.sda:
        base = with_pins(base, machine, wanted.sda, wanted.scl)
    settled = replace(base, **wanted.given())
    return _by_port_rules(replace(settled, chip="") if settled.chip == "auto" else settled, machine)


def with_pins(settings: Settings, machine: str, sda: str, scl: str) -> Settings:
    """And with a bus that can use them."""
    bus, family = settings.i2c, family_of(machine)
    if family == "rp2" and sda.isdigit() and scl.isdigit():  # there, the pins fix the bus
        is_pair = (int(sda) % 4, int(scl) % 4) in ((0, 1), (2, 3))
        bus = str(int(sda) // 2 % 2) if is_pair else "soft"
    elif family in ("stm32", "mimxrt"):
        bus = "soft"
    return replace(settings, i2c=bus, sda=sda, scl=scl, guessed="")


def _by_port_rules(settings: Settings, machine: str) -> Settings:
    family = family_of(machine)
    if family == "nrf" and settings.i2c == "soft":
        raise AnywearError("--i2c soft does not work on nRF boards. Buses 0 and 1 take any pins.")
    if family in ("stm32", "mimxrt") and settings.i2c != "soft":  # each bus has fixed pins
        settings = replace(settings, sda="", scl="")
    if family == "stm32":  # its processor's pins have no P in front
        pins = {name: getattr(settings, name) for name in ("sda", "scl", "power", "emg")}
        bare = {name: re.sub(r"\bP([A-K]\d)", r"\1", text) for name, text in pins.items()}
        settings = replace(settings, **bare)
    if board_of(machine) is BOARDS["xiao-nrf52840"]:
        others = [pin for pin in settings.power.split() if pin != _XIAO_SUPPLY]
        settings = replace(settings, power=" ".join(others))
    return settings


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
