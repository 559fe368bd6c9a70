"""Fits the gait network, and writes it as a module of the board's."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from anywear.classifiers import fit_for_board
from anywear.classifiers.export.dense import dense_size
from anywear.classifiers.sample import Sample
from anywear.classifiers.scaling import fit_scaling, rescaled
from anywear.classifiers.selection import select_features
from anywear.recognisers.activity.cost import feature_instructions
from anywear_core.wearing import SPAN_FRAMES, gait
from anywear_tools.gait.examples import NO_GAIT, OTHER_GAIT, PLACE_OF, Cell, class_of, pool

Network = tuple[bytes, Any, Any, bytes]  # listing, scaling, layout, weights

_FEATURES, _WIDTH = 44, 36
_NO_GAIT_WEIGHT = 2  # five of the six classes are gait, but most of a day is not
_LEAST_ROWS = 120  # of a group, which weighs as much as any other of its class
_BYTES_A_LINE = 22
_MODULE = '''"""The tables of a gait network, as `make gait-networks` wrote them."""

from array import array

# The features' listing and scaling, then the layout and weights of `classifiers/dense.py`.
NETWORK = (
{}
)  # fmt: skip
'''


@dataclass(frozen=True)
class _Weighted(Sample):
    emphasis: np.ndarray

    @cached_property
    def weights(self) -> np.ndarray:
        weights = Sample(self.scaled, self.classes, self.positions).weights * self.emphasis
        return weights / weights.sum()


def fit(cells: Iterable[Cell], axes: int, rng: np.random.Generator) -> Network:
    cells = [cell for cell in cells if axes in cell.rows]
    counts = [len(cell.rows[axes]) for cell in cells]
    classes = np.repeat([class_of(cell.label, cell.position) for cell in cells], counts)
    groups = np.repeat(np.unique(list(map(_group_of, cells)), return_inverse=True)[1], counts)
    is_simulated = np.repeat([not cell.person for cell in cells], counts)
    sample = Sample(np.vstack([cell.rows[axes] for cell in cells]), classes, groups)
    kept = np.bincount(sample.groups)[sample.groups] >= _LEAST_ROWS
    sample = sample.rows(kept)
    rhythm = gait.RHYTHM_FEATURES
    costs = np.array([1] * rhythm + [feature_instructions(f[0], SPAN_FRAMES) for f in pool(axes)])
    wish = costs, _FEATURES, rhythm
    chosen = select_features(sample.scaled, sample.classes, sample.positions, *wish)
    scaling = fit_scaling(sample.scaled[:, chosen])
    emphasis = np.where(
        sample.classes == NO_GAIT, _NO_GAIT_WEIGHT * (1 + 2 * is_simulated[kept]), 1
    )
    sample = _Weighted(
        rescaled(sample.scaled[:, chosen], scaling), sample.classes, sample.positions, emphasis
    )
    room = dense_size([_FEATURES, _WIDTH, gait.CLASSES])
    packed, _ = fit_for_board("mlp", sample, room, rng)
    listing = bytes(field for index in chosen[rhythm:] for field in pool(axes)[index - rhythm])
    return listing, scaling, packed.layout, bytes(packed.weights)


def _group_of(cell: Cell) -> str:
    is_level = class_of(cell.label, cell.position) not in (NO_GAIT, OTHER_GAIT)
    if is_level or not cell.person:
        return f"{cell.position.removeprefix('left_').removeprefix('right_')} {cell.label[:4]}"
    return f"{PLACE_OF.get(cell.position)} {cell.label.split('_')[0]}"


def as_module(network: Network) -> str:
    return _MODULE.format("\n".join(map(_literal, network)))


def _literal(table: Any) -> str:
    data = bytes(table)
    pieces = (data[at : at + _BYTES_A_LINE] for at in range(0, len(data), _BYTES_A_LINE))
    lines = "".join(
        '        b"\\x' + piece.hex(" ").replace(" ", "\\x") + '"\n' for piece in pieces
    )
    opening = "(" if isinstance(table, bytes) else 'array("i",'
    return f"    {opening}\n{lines}    ),"
