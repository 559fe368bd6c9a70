"""The boards that can be imitated: what each calls itself, and where its sensor is wired."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wiring:
    port: str
    machine: str
    sda: str = ""  # empty: the sensor answers on whichever pins are opened
    scl: str = ""
    power: tuple[str, ...] = ()  # pins that must be high
    flash_kb: int = 1408
    page_bytes: int = 256  # littlefs keeps a file of under two pages in its folder's block


WIRINGS = {
    "any": Wiring("virtual", "Virtual board"),
    "pico": Wiring("rp2", "Raspberry Pi Pico with RP2040", "8", "9"),
    "esp32": Wiring("esp32", "Generic ESP32 module with ESP32", "21", "22"),
    "nano-rp2040": Wiring("rp2", "Arduino Nano RP2040 Connect with RP2040", "12", "13"),
    "nano-33-ble": Wiring(
        "nrf52", "Arduino Nano 33 BLE Sense with NRF52840", "14", "15", ("22", "32"), 256, 32
    ),
    "xiao-nrf52840": Wiring(
        "nrf52", "XIAO nRF52840 Sense with NRF52840", "7", "27", ("40",), 256, 32
    ),
    "m5stickc": Wiring("esp32", "Generic ESP32 module with ESP32", "21", "22"),
}
