"""The boards that can be imitated, from MicroPython's board files and the vendors' pin lists."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Wiring:
    port: str  # MicroPython's, which decides the rules in `rules.py`
    machine: str
    sda: str = ""  # empty: the sensor answers on whichever pins are opened
    scl: str = ""
    chip: str = "lsm6dsox"  # the one that is soldered on, if any is
    power: tuple[str, ...] = ()  # pins that feed the sensor; MicroPython sets them at boot
    needs_high_drive: bool = False  # of those pins, which `Pin(n, Pin.OUT)` takes away
    hold: str = ""  # on its battery, the board is on only while this pin is high
    flash_kb: int = 1408
    page_bytes: int = 256  # littlefs keeps a file of under two pages in its folder's block
    fat_sector_bytes: int = 0  # 0: littlefs
    native_usb: bool = True  # or a USB-to-serial bridge
    usb_sense: str = ""  # a pin that is high while USB gives power
    bluetooth: str = ""  # the stack behind that module
    frozen: tuple[str, ...] = ()  # drivers that its MicroPython has


_PICO = Wiring("rp2", "Raspberry Pi Pico with RP2040", "8", "9", usb_sense="24")
_ESP32 = Wiring(
    "esp32", "Generic ESP32 module with ESP32", "21", "22",
    flash_kb=2048, page_bytes=32, native_usb=False, bluetooth="nimble",
)  # fmt: skip
_S3 = replace(_ESP32, machine="Generic ESP32S3 module with ESP32S3", native_usb=True)
_NANO_33 = Wiring(
    "nrf", "Arduino Nano 33 BLE Sense with NRF52840", "14", "15", "lsm9ds1", ("22", "32"),
    flash_kb=64, page_bytes=32, frozen=("bmi270",),
)  # fmt: skip

WIRINGS = {
    "any": Wiring("virtual", "Virtual board", bluetooth="nimble"),
    "pico": _PICO,
    "pico-w": replace(
        _PICO, machine="Raspberry Pi Pico W with RP2040", flash_kb=848, usb_sense="WL_GPIO2",
        bluetooth="btstack",
    ),
    "esp32": _ESP32,
    "esp32-s3": replace(_S3, sda="8", scl="9"),
    "esp32-c3": replace(_S3, machine="ESP32C3 module with ESP32C3", sda="8", scl="9"),
    "pyboard": Wiring(
        "stm32", "PYBv1.1 with STM32F405RG", "B7", "B6", flash_kb=112, fat_sector_bytes=512
    ),
    "nano-rp2040": Wiring(
        "rp2", "Arduino Nano RP2040 Connect with RP2040", "12", "13",
        flash_kb=14 * 1024, fat_sector_bytes=4096, bluetooth="nimble",
    ),
    "nano-33-ble": _NANO_33,
    "nano-33-ble-rev2": replace(_NANO_33, chip="bmi270"),
    "xiao-nrf52840": Wiring(
        "nrf", "XIAO nRF52840 Sense with NRF52840", "7", "27", "lsm6ds3trc", ("40",),
        needs_high_drive=True, flash_kb=256, page_bytes=32,
    ),
    "m5stickc": replace(_ESP32, chip="mpu6886", hold="4"),
    "m5-atom": replace(
        _ESP32, machine="M5Stack ATOM with ESP32-PICO-D4", sda="25", scl="21", chip="mpu6886"
    ),
    "m5-cores3": replace(_S3, sda="12", scl="11", chip="bmi270"),
    "m5-atoms3r": replace(_S3, sda="45", scl="0", chip="bmi270"),
    "waveshare-rp2040-1.28": replace(_PICO, sda="6", scl="7", chip="qmi8658", usb_sense=""),
    "waveshare-s3-1.28": replace(_S3, sda="6", scl="7", chip="qmi8658"),
    "waveshare-s3-1.69": replace(_S3, sda="11", scl="10", chip="qmi8658"),
    "waveshare-s3-amoled": replace(_S3, sda="15", scl="14", chip="qmi8658"),
}  # fmt: skip
