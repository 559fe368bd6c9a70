"""The part of a model that combines units or finds their positions. It runs on the host.

Its tables are named "units.*", beside those of an ordinary activity model whose transform and
window it shares. Each role of the arrangement is a linear classifier in little-endian float32:
a row of means, a row of gains, a row of weights a class, then a bias a class.
"""

import numpy as np
from scipy.special import softmax

from anywear.classifiers.packed import SCORE_LIMIT
from anywear.recognisers.tables import Tables
from anywear.recognisers.units.arrangements import DEPLOYED, Arrangement
from anywear_core.engine import core_module
from anywear_core.reference import features
from anywear_core.tables import text

FLOAT = np.dtype("<f4")


class Heads:
    def __init__(self, tables: Tables) -> None:
        """Raises ValueError unless the tables fit together."""
        self.labels = text(tables["units.labels"]).split("\n")
        self.positions = text(tables["units.positions"]).split("\n")
        self.listing = bytes(tables["units.features"])
        self.arrangement = _arrangement_in(tables)
        self._check_listing(tables)
        self._heads = {}
        for role, count in self.arrangement.stored_roles.items():
            width = len(self.listing) // 4 * (len(self.positions) if role == "joint" else 1)
            values = np.frombuffer(tables[f"units.{role}"], FLOAT)
            if len(values) != (2 + count) * width + count or not np.isfinite(values).all():
                raise ValueError("its units' weights are wrong")
            self._heads[role] = values[:-count].reshape(-1, width), values[-count:]

    def decide(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        return self.arrangement.decide(self._ask, values.astype(np.float32))

    def _ask(self, role: str, rows: np.ndarray) -> np.ndarray:
        table, biases = self._heads[role]
        scores = ((rows - table[0]) * table[1]).clip(-SCORE_LIMIT, SCORE_LIMIT)
        return softmax((scores @ table[2:].T + biases).astype(float), axis=1)

    def _check_listing(self, tables: Tables) -> None:
        """The kernel checks no index."""
        listing, length = self.listing, tables["activity.window"][0]
        channels = core_module(text(tables["activity.transform"])).CHANNEL_COUNT
        limits = features.AT_PEAKS + 1, channels, channels, length
        if len(listing) % 4 or any(max(listing[at::4]) >= most for at, most in enumerate(limits)):
            raise ValueError("something is wrong with its units' features")


def roles_in(tables: Tables) -> list[str]:
    return list(_arrangement_in(tables).stored_roles)


def _arrangement_in(tables: Tables) -> Arrangement:
    name, counts = text(tables["units.arrangement"]), ("labels", "positions")
    if name not in DEPLOYED:
        raise ValueError("it arranges its units in an unknown way")
    return Arrangement(name, *(tables[f"units.{each}"].count(b"\n") + 1 for each in counts))
