"""Shares a model's bytes out between features, prototypes and classifier."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isqrt

from anywear.classifiers.export.dense import dense_size
from anywear.support.errors import AnywearError

_FIXED_BYTES = 420  # table names, module names and settings
_BYTES_PER_FEATURE = 8  # its listing and its scaling
_FEATURE_COUNTS = (6, 220)
_PROTOTYPE_SHARE = 0.1


@dataclass(frozen=True)
class Shares:
    feature_count: int
    compared: int  # features that a prototype has
    each: int  # prototypes a class
    classifier_bytes: int


def share_out(budget: int, labels: Sequence[str], group_count: int, pool_size: int) -> Shares:
    classes = len(labels)
    room = budget - _FIXED_BYTES - len("\n".join(labels).encode())
    # A network does best with about one and a half times as many inputs as hidden units.
    count = min(isqrt(max(0, 3 * room // 2)) - classes // 2, 100 + 16 * group_count)
    count = min(max(count, _FEATURE_COUNTS[0]), _FEATURE_COUNTS[1], pool_size)
    while True:
        compared = min(count, 24, max(6, int(room * _PROTOTYPE_SHARE) // classes - 1))
        fitting = int(room * _PROTOTYPE_SHARE) // (classes * (compared + 1))
        each = max(1, min(fitting, 3 + group_count // classes))
        left = room - count * _BYTES_PER_FEATURE - classes * each * (compared + 1) - compared
        missing = dense_size([count, classes]) - left  # even a linear model must fit
        if missing <= 0:
            return Shares(count, compared, each, left)
        if count <= _FEATURE_COUNTS[0]:
            raise AnywearError(
                f"A model of {classes} classes needs at least {budget + missing:,} bytes, and the "
                f"budget is {budget:,}. Raise --budget."
            )
        count -= 1
