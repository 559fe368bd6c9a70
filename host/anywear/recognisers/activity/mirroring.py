"""Mirror images of training windows: the same motion on the other side of the body.

They double the people that a model has seen, and cost no measuring, since a reflection only
changes the sign of some features. But they would merge `turn_left` with `turn_right`.
"""

import numpy as np

from anywear.classifiers.catalogue.lda import LinearDiscriminant
from anywear.classifiers.sample import Sample

_MOST_RECALL_LOST = 0.2  # a class that is another's mirror image loses about half


def mirroring_is_harmless(inner: Sample, held_out: Sample, signs: np.ndarray) -> bool:
    """Whether a quick linear model still finds every class. The samples hold unscaled features."""
    scale = inner.scaled.std(axis=0) + 1
    plain, tested = (inner.scaled / scale).astype("f4"), (held_out.scaled / scale).astype("f4")
    both = plain.copy()
    both[::2] *= signs
    counts = np.maximum(np.bincount(held_out.classes), 1)

    def recalls(rows: np.ndarray) -> np.ndarray:
        model = LinearDiscriminant()
        right = model.fit(rows, inner.classes).predict(tested) == held_out.classes
        return np.bincount(held_out.classes, right) / counts

    return bool((recalls(plain) - recalls(both)).max() <= _MOST_RECALL_LOST)
