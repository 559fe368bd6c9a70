"""Reads the sign recogniser's tables."""

from anywear.export import Packed
from anywear.kinds import Tables
from anywear.signs.sampling import Sampling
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
