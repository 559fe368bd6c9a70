"""Plots of a comparison. Whatever a plot does not put on an axis goes into its labels."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from anywear.research.comparison.report import setting, varying
from anywear.research.comparison.scoring import Result

_MAX_ROWS, _MAX_LINES = 60, 10


def plots(results: Sequence[Result]) -> dict[str, Figure]:
    """By file name."""
    found = {"accuracy.png": _by_classifier(results)}
    if "window" in varying(results):
        found["windows.png"] = _by_window(results)
    return found


def _by_classifier(results: Sequence[Result]) -> Figure:
    groups = _grouped(results, "classifier", _MAX_ROWS)
    classifiers = list(dict.fromkeys(result.cell.classifier for result in results))
    height = 1.4 + len(groups) * (0.2 + 0.1 * len(classifiers))
    figure = Figure((6 + 0.07 * max(map(len, groups)), height), layout="constrained")
    axes, thickness = figure.subplots(), 0.8 / len(classifiers)
    colours = colormaps["tab10" if len(classifiers) <= 10 else "tab20"]
    for index, name in enumerate(classifiers):
        bars = [
            (row - 0.4 + (index + 0.5) * thickness, result.accuracy, result.spread_over_people)
            for row, group in enumerate(groups.values())
            for result in group
            if result.cell.classifier == name
        ]
        places, accuracies, spreads = np.reshape(bars, (-1, 3)).T * [[1], [100], [100]]
        axes.barh(places, accuracies, thickness, color=colours(index), label=name)
        axes.errorbar(accuracies, places, xerr=spreads, fmt="none", color="black", linewidth=0.7)
    axes.set_yticks(range(len(groups)), list(groups), parse_math=False)
    axes.set(xlabel="Accuracy, % (± spread over people)", xlim=(0, 100))
    axes.set_ylim(len(groups) - 0.5, -0.5)
    axes.grid(axis="x", alpha=0.25)
    figure.legend(loc="outside upper center", ncols=min(len(classifiers), 6), frameon=False)
    return figure


def _by_window(results: Sequence[Result]) -> Figure:
    groups = _grouped(results, "window", _MAX_LINES)
    figure = Figure((8, 4 + 0.22 * len(groups)), layout="constrained")
    axes = figure.subplots()
    for group in groups.values():
        points = sorted((result.cell.window, 100 * result.accuracy) for result in group)
        axes.plot(*zip(*points, strict=True), "o-")
    axes.set(xlabel="Window, s", ylabel="Accuracy, %")
    axes.grid(alpha=0.25)
    legend = figure.legend(axes.lines, list(groups), loc="outside lower center", frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure


def _grouped(results: Sequence[Result], apart_from: str, most: int) -> dict[str, list[Result]]:
    """By their other settings, in order. Of too many, those with the best results."""
    names = [name for name in varying(results) if name != apart_from] or ["method"]
    groups = defaultdict(list)
    for result in results:
        settings = (setting(result.cell, name) for name in names)
        groups[", ".join(text for text in settings if text != "-")].append(result)
    best = sorted(groups, key=lambda name: -max(result.accuracy for result in groups[name]))[:most]
    return {name: group for name, group in groups.items() if name in best}
