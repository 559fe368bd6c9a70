"""Reads the sign recogniser's tables."""

from anywear.classifiers.packed import Packed
from anywear.recognisers.recogniser import Tables
from anywear.recognisers.signs.sampling import Sampling
from anywear_core import signs
from anywear_core.tables import text

RECOGNISER = "signs.recogniser"


def labels(tables: Tables) -> list[str]:
    return text(tables["signs.labels"]).split("\n")


def modules(tables: Tables) -> list[str]:
    return [text(tables["signs.classifier"])]


def emg_channels(tables: Tables) -> int:
    return sampling(tables).channels


def sampling(tables: Tables) -> Sampling:
    emg = tables["signs.emg"]
    return Sampling(emg[signs.PER_STEP], emg[signs.CHANNELS], emg[signs.GAIN])


def packed(tables: Tables) -> Packed:
    layout, weights = tables["signs.layout"], tables["signs.weights"]
    return Packed(text(tables["signs.classifier"]), layout, weights, len(labels(tables)))
