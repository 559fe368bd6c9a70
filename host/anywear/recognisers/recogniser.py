"""The host's side of each kind of recogniser that a model can hold."""

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, cast

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.model.prediction import Prediction
    from anywear.recordings.recording import Recording

Tables = dict[str, Any]  # bytes or array("i"), by name

PICO_INSTRUCTIONS_PER_SECOND = 75_000_000  # an RP2040 at 125 MHz

# By the recogniser's module in `anywear_core`.
_HOST_MODULES = {
    "activity": "anywear.recognisers.activity",
    "gestures.recogniser": "anywear.recognisers.gestures",
    "signs.recogniser": "anywear.recognisers.signs",
}


@dataclass(frozen=True)
class Cost:
    """An estimate for a Cortex-M0, from rates that `make bench` measures."""

    flash_bytes: int
    ram_bytes: int
    m0_instructions_per_second: int

    def __str__(self) -> str:
        share = 100 * self.m0_instructions_per_second / PICO_INSTRUCTIONS_PER_SECOND
        return (
            f"{self.flash_bytes / 1024:.1f} KB of flash and, with the firmware, about "
            f"{self.ram_bytes / 1024:.0f} KB of RAM and {share:.1f} % of a Pico's CPU"
        )


class Kind(Protocol):
    def check(self, tables: Tables) -> None:
        """Raise ValueError unless the kernels, which check no index, can run these tables."""

    def labels(self, tables: Tables) -> list[str]: ...

    def modules(self, tables: Tables) -> list[str]:
        """The modules of `anywear_core` that the recogniser loads by name."""

    def cost(self, tables: Tables) -> Cost:
        """The recogniser's own buffers and work, without tables, code and firmware."""

    def predict(self, model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
        """The board's results for one evenly sampled stretch."""


def kind_of(recogniser: str) -> Kind:
    if recogniser not in _HOST_MODULES:
        raise ValueError(f"it needs a recogniser, {recogniser!r}, that this version lacks")
    return cast(Kind, importlib.import_module(_HOST_MODULES[recogniser]))
