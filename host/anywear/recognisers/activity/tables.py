"""Reads the activity recogniser's tables."""

from anywear.classifiers.packed import Packed
from anywear.recognisers.recogniser import Tables
from anywear_core.tables import text


def labels(tables: Tables) -> list[str]:
    return text(tables["activity.labels"]).split("\n")


def modules(tables: Tables) -> list[str]:
    return [text(tables[f"activity.{part}"]) for part in ("transform", "classifier")]


def packed(tables: Tables) -> Packed:
    layout, weights = tables["activity.layout"], tables["activity.weights"]
    return Packed(text(tables["activity.classifier"]), layout, weights, len(labels(tables)))
