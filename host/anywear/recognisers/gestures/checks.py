"""Makes sure that a gesture model's tables keep the kernels within their buffers and 32 bits."""

from array import array

import numpy as np

from anywear.recognisers.gestures import tables as layout
from anywear.recognisers.recogniser import Tables
from anywear_core.gestures.warping import POINT_INTS

_MAX_WARP_COST = 255
_MAX_WORTHLESS = 8 * layout.ONE


def check(tables: Tables) -> None:
    _require(
        all(
            isinstance(tables[f"gestures.{name}"], array) for name in ("settings", "rows", "points")
        )
        and all(isinstance(tables[f"gestures.{n}"], bytes) for n in ("labels", "series")),
        "tables",
    )
    labels = layout.labels(tables)
    _require(len(labels) <= layout.MAX_GESTURES, "labels")
    _require(all(0 < len(label.encode()) <= layout.MAX_LABEL_BYTES for label in labels), "labels")
    _require(layout.modules(tables)[0] in (layout.INVARIANTS, layout.TOTAL_ANGLE), "series")

    count, span, warp_cost, cells, worthless = tables["gestures.settings"]
    _require(count > 0 and len(tables["gestures.rows"]) == count * layout.ROW_INTS, "templates")
    _require(0 < span <= layout.MAX_SPAN and 0 <= warp_cost <= _MAX_WARP_COST, "settings")
    _require(0 < worthless <= _MAX_WORTHLESS, "settings")
    rows = np.reshape(tables["gestures.rows"], (count, layout.ROW_INTS))
    ranges = (
        (layout.MIN_POINTS, layout.MAX_POINTS),
        (0, len(labels) - 1),
        (4, 4 * 255 * layout.MAX_POINTS),  # scale
        (1, min(layout.MAX_LIMIT, worthless - 1)),
        (-1, 1),  # second stage
        (0, layout.NO_PRUNING),  # head start
        (0, layout.MAX_LIMIT),  # allowance
    )
    lowest, highest = np.transpose(ranges)
    _require(bool(((lowest <= rows) & (rows <= highest)).all()), "templates")
    _require(
        rows[:, layout.POINTS].sum() == cells
        and len(tables["gestures.points"]) == cells * POINT_INTS,
        "points",
    )
    points = np.reshape(tables["gestures.points"], (cells, POINT_INTS))
    _require(bool((layout.into_lanes(layout.out_of_lanes(points)) == points).all()), "points")


def _require(holds: bool, subject: str) -> None:
    if not holds:
        raise ValueError(f"something is wrong with its gestures' {subject}")
