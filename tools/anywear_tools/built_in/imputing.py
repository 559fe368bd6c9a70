"""Lets the six-axis model learn from people who wore no gyroscope.

Most of the real stairs at the wrist, and all the real upper arms, are theirs.
"""

from dataclasses import replace

import numpy as np
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from anywear_tools.built_in.variety import STRIDING
from anywear_tools.built_in.windows import Windows, joined

_RIDGE = 300
_LEAST_PAIRS = 500


def with_imputed(six_axes: Windows, three_axes: Windows, seed: int = 0) -> Windows:
    """`six_axes` and the strides that it lacks, from two tables of the same excerpts.

    At each place, the rows that both tables have show how the one's features follow from the
    other's. What does not follow is copied from any such row, so it cannot give the label away.
    """
    rng, parts = np.random.default_rng(seed), [six_axes]
    both = three_axes.at(three_axes.has_gyro)
    lacking = three_axes.at(~three_axes.has_gyro & np.isin(three_axes.labels, STRIDING))
    for place in np.unique(lacking.places):
        pairs = (both.places == place) & np.isin(both.labels, STRIDING)
        if pairs.sum() < _LEAST_PAIRS:
            continue
        given, wanted = (table.features[pairs].astype(float) for table in (both, six_axes))
        regression = make_pipeline(StandardScaler(), Ridge(_RIDGE)).fit(given, wanted)
        own = lacking.at(lacking.places == place)
        unexplained = rng.choice(wanted - regression.predict(given), len(own.labels))
        features = regression.predict(own.features.astype(float)) + unexplained
        parts.append(replace(own, features=features.round().astype(np.int16)))
    return joined(parts)
