"""The part of a model that combines units or finds their positions. It runs on the host.

Its tables are named "units.*", beside those of an ordinary activity model whose transform and
window it shares. Each role of the arrangement is a linear classifier in little-endian float32:
a row of means, a row of gains, a row of weights a class, then a bias a class.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import softmax

from anywear.recognisers.recogniser import Tables
from anywear.recognisers.units.arrangements import Arrangement
from anywear_core.engine import core_module
from anywear_core.reference import features
from anywear_core.tables import text

STORED = ("fixed", "interchangeable", "scheme-2", "scheme-3")  # the others need no more tables
SCORE_LIMIT = 4  # deviations, as on the board

_FLOAT = np.dtype("<f4")
_NEVER = -1e30  # the bias of a class that training lacked


class UnitsModel:
    def __init__(self, tables: Tables) -> None:
        """Raises ValueError unless the tables fit together."""
        self.labels = text(tables["units.labels"]).split("\n")
        self.positions = text(tables["units.positions"]).split("\n")
        self.listing = bytes(tables["units.features"])
        name = text(tables["units.arrangement"])
        if name not in STORED:
            raise ValueError("it arranges its units in an unknown way")
        self.arrangement = Arrangement(name, len(self.labels), len(self.positions))
        self._check_listing(tables)
        self._heads = {}
        for role, count in self.arrangement.roles.items():
            width = len(self.listing) // 4 * (len(self.positions) if role == "joint" else 1)
            values = np.frombuffer(tables[f"units.{role}"], _FLOAT)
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


def to_tables(
    arrangement: Arrangement,
    heads: Mapping[str, tuple[Any, Any]],
    labels: Sequence[str],
    positions: Sequence[str],
    listing: bytes,
) -> Tables:
    """From each role's fitted `StandardScores` step and `LinearDiscriminant`."""
    tables = {
        "arrangement": arrangement.name.encode(),
        "labels": "\n".join(labels).encode(),
        "positions": "\n".join(positions).encode(),
        "features": listing,
    }
    for role, count in arrangement.roles.items():
        (scaler, _), linear = heads[role]
        weights, biases = np.zeros((count, len(scaler.mean_))), np.full(count, _NEVER)
        weights[linear.classes_] = getattr(linear, "coef_", 0)  # a lone class has none
        biases[linear.classes_] = getattr(linear, "intercept_", 0)
        parts = scaler.mean_, scaler.gain_, weights.ravel(), biases
        tables[role] = np.concatenate(parts).astype(_FLOAT).tobytes()
    return {f"units.{name}": table for name, table in tables.items()}
