from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from anywear.chain.modules import code_bytes, with_imports
from anywear.recognisers.recogniser import Cost, Kind, Tables, kind_of
from anywear_core import selftest, tables
from anywear_core.engine import CHAIN_VERSION, FRAME_MS

# What the firmware and the per-frame stages take on a Cortex-M0, whatever the model.
_FIRMWARE_RAM_BYTES = 23_000
_FIRMWARE_INSTRUCTIONS_PER_SECOND = 700_000
_ESTIMATORS = ("orientation", "compass")


@dataclass(frozen=True, eq=False)
class Model:
    """Everything needed to predict and to deploy. Make one with `train` or `load_model`."""

    tables: Tables = field(repr=False)
    validation: dict[str, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def assemble(
        cls,
        parts: Mapping[str, Any],
        recognisers: Sequence[str],
        axes: int = 6,
        estimator: str = "orientation",
        validation: dict[str, Any] | None = None,
    ) -> Self:
        """Complete the recognisers' tables with the chain's own, and the self-test's answer."""
        whole = {
            **parts,
            "chain": array("i", [CHAIN_VERSION, FRAME_MS, axes]),
            "estimator": estimator.encode(),
            "recognisers": " ".join(recognisers).encode(),
        }
        model = cls(whole, validation or {})
        model.check()
        whole["answer"] = array("i", [selftest.answer(whole)])
        return model

    @property
    def axes(self) -> int:
        """3: accelerometer. 6: and gyroscope. 9: and magnetometer."""
        return int(self.tables["chain"][2])

    @property
    def estimator(self) -> str:
        return tables.text(self.tables["estimator"])

    @property
    def recognisers(self) -> list[str]:
        return tables.text(self.tables["recognisers"]).split()

    @property
    def kinds(self) -> list[Kind]:
        return [kind_of(name) for name in self.recognisers]

    @property
    def labels(self) -> list[str]:
        return [label for kind in self.kinds for label in kind.labels(self.tables)]

    @property
    def has_units(self) -> bool:
        """Whether it also combines or locates units on the host: `anywear.recognisers.units`."""
        return "units.arrangement" in self.tables

    def check(self) -> None:
        """Raise ValueError unless the kernels can run the tables."""
        version, frame_ms, axes = self.tables["chain"]
        if (version, frame_ms) != (CHAIN_VERSION, FRAME_MS) or axes not in (3, 6, 9):
            raise ValueError("it was made for another chain")
        if self.estimator not in _ESTIMATORS or not self.recognisers:
            raise ValueError("it names no known estimator and recogniser")
        for kind in self.kinds:
            kind.check(self.tables)
        if self.has_units:
            from anywear.recognisers.units.model import UnitsModel

            UnitsModel(self.tables)

    def device_bytes(self) -> bytes:
        """The file that the board loads."""
        return tables.pack({k: v for k, v in self.tables.items() if not k.startswith("units.")})

    def device_modules(self) -> list[str]:
        """The modules of `anywear_core` that the board needs, such as "transforms.levelled"."""
        named = [name for kind in self.kinds for name in kind.modules(self.tables)]
        return with_imports(["engine", "selftest", self.estimator, *self.recognisers, *named])

    @cached_property
    def cost(self) -> Cost:
        """Flash for the model; RAM and instructions for the whole firmware that runs it."""
        flash = len(self.device_bytes())
        parts = [kind.cost(self.tables) for kind in self.kinds]
        resident = _FIRMWARE_RAM_BYTES + code_bytes(self.device_modules()) + flash
        work = sum(part.m0_instructions_per_second for part in parts)
        return Cost(
            flash_bytes=flash,
            ram_bytes=resident + sum(part.ram_bytes for part in parts),
            m0_instructions_per_second=_FIRMWARE_INSTRUCTIONS_PER_SECOND + work,
        )

    def save(self, path: Path | str) -> None:
        from anywear.model.file import save_model

        save_model(self, Path(path))
