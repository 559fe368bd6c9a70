"""The project's own features on all five units, as `anywear evaluate --units` scores them."""

from dataclasses import replace

from anywear.research.comparison import Cell
from anywear_tools.accuracy.reproduce.sheets import Column, Row, Sheet


def sheet(fixed: Cell) -> Sheet:
    interchanged = replace(fixed, misplacement="interchange")
    return Sheet(
        "All five units, with the default features",
        "Under the field protocol, on six axes: the mean of three seeds. The features are the "
        "board's own integers, and the classifier is the linear one that `train --units` stores. "
        "`anywear evaluate DSADS --units NAME` gives each row. The linear classifier was chosen "
        "from some twenty variants, which were scored on these same people. None reached 92, and "
        "the choice may flatter these figures by a few tenths.",
        [
            Row("`fixed`", fixed, "at least 92"),
            Row("`fixed`, interchanged", interchanged),
            Row(
                "`interchangeable`, interchanged",
                replace(interchanged, units="interchangeable"),
                "at least 86",
            ),
            Row("`vote`, interchanged", replace(interchanged, units="vote")),
        ],
        [
            Column("Accuracy"),
            Column("Spread over people", figure="spread_over_people"),
            Column("Macro F1", figure="macro_f1"),
            Column("Located", figure="position_accuracy"),
        ],
        reference="Goal",
    )
