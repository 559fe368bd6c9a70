from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from anywear.chain.modules import code_bytes, with_imports
from anywear.model import checks
from anywear.recognisers.cost import Cost, bus_bytes_per_second
from anywear.recognisers.recogniser import Recogniser
from anywear.recognisers.tables import Tables, chain_tables
from anywear_core import tables

# What the firmware and the per-frame stages take on a Cortex-M0, whatever the model.
_FIRMWARE_RAM_BYTES = 56_000
_FIRMWARE_INSTRUCTIONS_PER_SECOND = 700_000


@dataclass(frozen=True, eq=False)
class Model:
    """Everything needed to predict and to deploy. Make one with `train` or `load_model`."""

    tables: Tables = field(repr=False)
    validation: dict[str, Any] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        checks.check(self.tables)

    @classmethod
    def of(cls, whole: Tables, validation: dict[str, Any] | None = None) -> Self:
        """From tables that lack only the self-test's answer."""
        return cls(whole | {"answer": array("i", [checks.checked_answer(whole)])}, validation or {})

    @classmethod
    def assemble(
        cls,
        parts: Mapping[str, Any],
        recognisers: Sequence[str],
        axes: int = 6,
        estimator: str = "orientation",
        validation: dict[str, Any] | None = None,
    ) -> Self:
        """Complete the recognisers' tables with the chain's own."""
        return cls.of({**parts, **chain_tables(recognisers, axes, estimator)}, validation)

    def for_sensor(self, has_gyro: bool) -> "Model":
        """This model; but the built-in one hands over to its twin where there is no gyroscope."""
        return self

    @property
    def axes(self) -> int:
        """3: accelerometer. 6: and gyroscope. 9: and magnetometer."""
        return int(self.tables["chain"][2])

    @property
    def estimator(self) -> str:
        return tables.text(self.tables["estimator"])

    @property
    def recognisers(self) -> list[str]:
        """The modules of `anywear_core` that the board runs."""
        return tables.text(self.tables["recognisers"]).split()

    @property
    def parts(self) -> list[Recogniser]:
        """Every use of the tables starts here, so they are checked again: they can be changed."""
        checks.check(self.tables)
        return checks.parts_of(self.tables)

    @property
    def board_parts(self) -> list[Recogniser]:
        return [part for part in self.parts if part.module]

    @property
    def labels(self) -> list[str]:
        return [label for part in self.board_parts for label in part.labels(self.tables)]

    @property
    def has_units(self) -> bool:
        """Whether it also combines or locates units, on the host."""
        return any(part.base for part in self.parts)

    def device_bytes(self) -> bytes:
        """The file that the board loads."""
        spared = {
            name for part in self.parts if not part.module for name in part.owned(self.tables)
        }
        return tables.pack({name: own for name, own in self.tables.items() if name not in spared})

    def device_modules(self) -> list[str]:
        """The modules of `anywear_core` that the board needs, such as "transforms.levelled"."""
        named = [name for part in self.parts for name in part.modules(self.tables)]
        return with_imports(["engine", "selftest", self.estimator, *self.recognisers, *named])

    @cached_property
    def cost(self) -> Cost:
        """Flash for the model; RAM and instructions for the whole firmware that runs it."""
        flash = len(self.device_bytes())
        costs = [part.cost(self.tables) for part in self.parts]
        resident = _FIRMWARE_RAM_BYTES + code_bytes(self.device_modules()) + flash
        work = sum(cost.m0_instructions_per_second for cost in costs)
        return Cost(
            flash_bytes=flash,
            ram_bytes=resident + sum(cost.ram_bytes for cost in costs),
            m0_instructions_per_second=_FIRMWARE_INSTRUCTIONS_PER_SECOND + work,
            bus_bytes_per_second=bus_bytes_per_second(self.axes, self.recognisers != ["activity"]),
        )

    def save(self, path: Path | str) -> None:
        from anywear.model.file import save_model

        save_model(self, Path(path))
