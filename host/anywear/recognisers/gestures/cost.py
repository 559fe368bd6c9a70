"""What gestures cost on a Cortex-M0. A test holds these rates to the bench board."""

from anywear.recognisers.cost import Cost
from anywear.recognisers.tables import Tables
from anywear_core.engine import core_module
from anywear_core.gestures import STEP_MS, VIEW_INTS
from anywear_core.tables import text

POINTS_FOR_TEN_GESTURES = 750  # keeps the whole chain under 3 million instructions a second

# Instructions for each step, while the wearer makes one gesture after another.
_PER_STEP = 25_000
_PER_AGE = 170
_PER_POINT = 150  # about a third of the points are alive


def cost(tables: Tables) -> Cost:
    _, span, _, points, _ = tables["gestures.settings"]
    series = core_module(text(tables["gestures.series"]))
    buffer_ints = series.STATE_INTS + span * series.HISTORY_INTS + (span + 1) * VIEW_INTS + points
    per_step = _PER_STEP + span * _PER_AGE + points * _PER_POINT
    return Cost(0, 4 * buffer_ints, per_step * 1000 // STEP_MS)
