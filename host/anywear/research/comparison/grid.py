"""Expands the lists that a user gives into the cells of a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from anywear.chain.transforms import TRANSFORMS
from anywear.classifiers import CLASSIFIERS
from anywear.research.comparison.cell import Cell
from anywear.research.comparison.study import Study
from anywear.support import feedback
from anywear.support.errors import AnywearError

MAX_CELLS = 5000

_USUAL_METHODS = ("raw", "norm", "svd", "gravity", "earth-diff", "levelled")


@dataclass(frozen=True)
class Grid:
    """An empty list stands for the usual choice."""

    methods: Sequence[str] = ()
    classifiers: Sequence[str] = ()
    positions: Sequence[str] = ()  # a name, names joined by "+", "all", "each" or "any"
    units: Sequence[str] = ()
    windows: Sequence[float] = ()
    features: Sequence[str] = ()
    reductions: Sequence[str] = ()
    estimators: Sequence[str] = ()
    protocols: Sequence[str] = ()
    misplacements: Sequence[str] = ()

    def cells(self, study: Study, base: Cell) -> list[Cell]:
        """`base` gives whatever the grid does not vary."""
        lists: dict[str, Sequence[object]] = {
            "protocol": self.protocols,
            "window": self.windows,
            "method": self._methods(study.axes),
            "estimator": self.estimators,
            "features": self.features,
            "reduction": self.reductions,
            "misplacement": self.misplacements,
            "classifier": list(CLASSIFIERS) if "all" in self.classifiers else self.classifiers,
        }
        varied = {name: values for name, values in lists.items() if values}
        placings = self._placings(study.positions)
        if (count := len(placings) * prod(map(len, varied.values()))) > MAX_CELLS:
            raise AnywearError(f"That grid has {count:,} cells. Keep it within {MAX_CELLS:,}.")
        cells = [
            replace(base, positions=positions, units=units, **dict(zip(varied, row, strict=True)))  # type: ignore[arg-type]
            for positions, units in placings
            for row in product(*varied.values())
        ]
        return list(dict.fromkeys(map(study.settled, cells)))

    def _methods(self, axes: int) -> list[str]:
        if self.methods and "all" not in self.methods:
            return list(self.methods)
        default = "levelled" if axes > 3 else "levelled-accel"
        usual = [default if name == "levelled" else name for name in _USUAL_METHODS]
        wanted = [TRANSFORMS[name] for name in (TRANSFORMS if self.methods else usual)]
        lacking = [each.name for each in wanted if each.axes > axes and not each.any_axes]
        if lacking:
            feedback.note(f"Left out, for want of more than {axes} axes: {', '.join(lacking)}.")
        return [each.name for each in wanted if each.name not in lacking]

    def _placings(self, present: Sequence[str]) -> list[tuple[tuple[str, ...], str]]:
        placings: list[tuple[tuple[str, ...], str]] = []
        for text in self.positions or ["any"]:
            if text == "each":
                placings += [((name,), "scheme-1") for name in present]
            else:
                names = () if text in ("all", "any") else tuple(text.split("+"))
                usual = "scheme-1" if text == "any" else "fixed"
                placings += [(names, units) for units in self.units or [usual]]
        return placings
