"""The report's plots."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from anywear.evaluation.metrics import Figures
from anywear_core.activity import UNKNOWN

_FIELD, _RECORDED = "#1f5fa8", "#d9822b"
_MAX_NAME_LENGTH = 28


def confusion_matrix(figures: Figures) -> Figure:
    confusion = figures["field"]["confusion"]
    rows = list(confusion)
    others = {label for row in confusion.values() for label in row} - {*rows, UNKNOWN}
    columns = list(dict.fromkeys([*rows, *sorted(others), UNKNOWN]))
    shares = np.array([[confusion[row].get(column, 0) for column in columns] for row in rows])
    shares = 100 * shares / shares.sum(axis=1, keepdims=True)
    axes = _axes(3 + 0.36 * len(columns), 2.2 + 0.34 * len(rows), grid=False)
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=100)
    for (row, column), share in np.ndenumerate(shares):
        if share >= 0.5:
            colour = "white" if share > 55 else "black"
            axes.text(column, row, f"{share:.0f}", ha="center", va="center", color=colour, size=8)
    axes.set_xticks(range(len(columns)), _names(columns), rotation=45, ha="right", parse_math=False)
    axes.set_yticks(range(len(rows)), _names(rows), parse_math=False)
    axes.set(xlabel="Label given", ylabel="True label")
    return _figure(axes)


def spread_over_people(figures: Figures) -> Figure:
    field, recorded = figures["field"]["per_person"], figures["as_recorded"]["per_person"]
    people = sorted(field, key=field.get)
    axes = _axes(6.4, 1.6 + 0.24 * len(people))
    places = range(len(people))
    axes.axvline(100 * figures["accuracy"], color=_FIELD, linewidth=1, linestyle=":", label="Mean")
    if title := figures["protocol"]:
        axes.plot([100 * field[name] for name in people], places, "o", color=_FIELD, label=title)
    axes.plot(
        [100 * recorded[name] for name in people], places, "x", color=_RECORDED, label="As recorded"
    )
    axes.set_yticks(places, _names(people), parse_math=False)
    axes.set(xlabel="Accuracy, %", ylim=(-0.6, len(people) - 0.4))
    _figure(axes).legend(loc="outside upper center", ncols=3, frameon=False)
    return _figure(axes)


def accuracy_against_displacement(figures: Figures) -> Figure:
    slid = figures["accuracy_by_displacement_cm"]
    centimetres, percents = list(map(float, slid)), [100 * share for share in slid.values()]
    axes = _axes(6.4, 3)
    axes.axvspan(0, 10, color=_FIELD, alpha=0.08, label="The field protocol's range")
    axes.plot(centimetres, percents, "o-", color=_FIELD)
    axes.set(xlabel="Slid along the limb, cm", ylabel="Accuracy, %", xticks=centimetres)
    axes.set_ylim(max(0, min(percents) - 8), min(100.5, max(percents) + 4))
    axes.legend(loc="lower left", frameon=False)
    return _figure(axes)


def reliability(figures: Figures) -> Figure:
    bins = [row for row in figures["field"]["calibration"]["bins"] if row["share"] >= 0.002]
    claimed, right = ([100 * row[key] for row in bins] for key in ("confidence", "accuracy"))
    axes = _axes(4.4, 4)
    axes.plot([0, 100], [0, 100], ":", color="grey")
    axes.scatter(claimed, right, [12 + 300 * row["share"] for row in bins], color=_FIELD)
    axes.set(xlabel="Confidence, %", ylabel="Right, %", xlim=(0, 104), ylim=(0, 104))
    return _figure(axes)


def _axes(width_inches: float, height_inches: float, grid: bool = True) -> Axes:
    axes = Figure((width_inches, height_inches), layout="constrained").subplots()
    axes.spines[["top", "right"]].set_visible(not grid)
    if grid:
        axes.grid(alpha=0.25)
    return axes


def _figure(axes: Axes) -> Figure:
    assert isinstance(axes.figure, Figure)
    return axes.figure


def _names(names: list[str]) -> list[str]:
    limit = _MAX_NAME_LENGTH
    return [name if len(name) <= limit else f"{name[: limit - 1]}…" for name in names]
