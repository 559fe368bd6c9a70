"""What a model takes of a board."""

from dataclasses import dataclass

PICO_INSTRUCTIONS_PER_SECOND = 75_000_000  # an RP2040 at 125 MHz
_BUS_BYTES_PER_SECOND = 380_000 / 9  # what a Pico makes of 400 kHz; its processor waits meanwhile
_POLL_BYTES = 12  # an MPU-6050's level and flags, and the addresses of three transfers


@dataclass(frozen=True)
class Cost:
    """An estimate for a Cortex-M0, from rates that `make bench` measures."""

    flash_bytes: int
    ram_bytes: int
    m0_instructions_per_second: int
    bus_bytes_per_second: int = 0

    @property
    def awake_share(self) -> float:
        """Of a Pico's time: computing, and waiting for I2C."""
        computing = self.m0_instructions_per_second / PICO_INSTRUCTIONS_PER_SECOND
        return computing + self.bus_bytes_per_second / _BUS_BYTES_PER_SECOND

    def __str__(self) -> str:
        return (
            f"{self.flash_bytes / 1024:.1f} KB of flash and, with the firmware, about "
            f"{self.ram_bytes / 1024:.0f} KB of RAM and "
            f"{100 * self.awake_share:.1f} % of a Pico's CPU"
        )


def bus_bytes_per_second(axes: int, has_events: bool) -> int:
    """From an MPU-6050. For events it samples faster, and is asked more often."""
    rate_hz, poll_seconds = (50, 0.1) if has_events else (1000 / 38, 0.56)
    return round(rate_hz * 2 * min(axes, 6) + _POLL_BYTES / poll_seconds)
