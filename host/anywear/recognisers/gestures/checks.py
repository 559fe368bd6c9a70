"""Makes sure that a gesture model's tables keep the kernels within their buffers and 32 bits."""

import numpy as np

from anywear.recognisers.gestures import tables as layout
from anywear.recognisers.tables import Tables, labels_in, require
from anywear_core.gestures.warping import POINT_INTS
from anywear_core.tables import text

_MAX_WARP_COST = 255
_MAX_WORTHLESS = 8 * layout.ONE


def check(tables: Tables) -> None:
    labels = labels_in(tables, "gestures")
    require(len(labels) <= layout.MAX_GESTURES, "gestures' labels")
    require(
        text(tables["gestures.series"]) in (layout.INVARIANTS, layout.TOTAL_ANGLE),
        "gestures' series",
    )

    count, span, warp_cost, cells, worthless = tables["gestures.settings"]
    require(
        count > 0 and len(tables["gestures.rows"]) == count * layout.ROW_INTS, "gestures' templates"
    )
    require(0 < span <= layout.MAX_SPAN and 0 <= warp_cost <= _MAX_WARP_COST, "gestures' settings")
    require(0 < worthless <= _MAX_WORTHLESS, "gestures' settings")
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
    require(bool(((lowest <= rows) & (rows <= highest)).all()), "gestures' templates")
    require(
        rows[:, layout.POINTS].sum() == cells
        and len(tables["gestures.points"]) == cells * POINT_INTS,
        "gestures' points",
    )
    points = np.reshape(tables["gestures.points"], (cells, POINT_INTS))
    require(
        bool((layout.into_lanes(layout.out_of_lanes(points)) == points).all()), "gestures' points"
    )
