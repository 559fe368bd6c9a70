"""What a model takes of a board."""

from dataclasses import dataclass

PICO_INSTRUCTIONS_PER_SECOND = 75_000_000  # an RP2040 at 125 MHz
_BUS_SHARE = 0.016  # the processor waits while an MPU-6050's bytes cross I2C at 400 kHz


@dataclass(frozen=True)
class Cost:
    """An estimate for a Cortex-M0, from rates that `make bench` measures."""

    flash_bytes: int
    ram_bytes: int
    m0_instructions_per_second: int

    def __str__(self) -> str:
        share = self.m0_instructions_per_second / PICO_INSTRUCTIONS_PER_SECOND + _BUS_SHARE
        return (
            f"{self.flash_bytes / 1024:.1f} KB of flash and, with the firmware, about "
            f"{self.ram_bytes / 1024:.0f} KB of RAM and {100 * share:.1f} % of a Pico's CPU"
        )
