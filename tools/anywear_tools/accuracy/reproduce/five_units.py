"""The project's own features on all five units."""

from dataclasses import replace

from anywear.research.comparison import Cell
from anywear_tools.accuracy.reproduce.sheets import Column, Row, Sheet

_FIXED = Cell(units="fixed", features="default")
_SWAPPED = replace(_FIXED, misplacement="interchange")

SHEET = Sheet(
    "All five units, with the default features",
    "Under the field protocol, on six axes: the mean of three seeds. The features are the board's "
    "own integers, and the classifier is the linear one that `train --units` stores. For `vote`, "
    "each unit has that classifier too, where a deployed vote uses each board's own. It was chosen "
    "from some twenty variants, scored on these same people, which may flatter these figures by a "
    "few tenths.",
    [
        Row("`fixed`", _FIXED),
        Row("`fixed`, interchanged", _SWAPPED),
        Row("`interchangeable`, interchanged", replace(_SWAPPED, units="interchangeable")),
        Row("`vote`, interchanged", replace(_SWAPPED, units="vote")),
    ],
    [
        Column("Accuracy"),
        Column("Spread over people", figure="spread_over_people"),
        Column("Macro F1", figure="macro_f1"),
        Column("Located", figure="position_accuracy"),
    ],
)
