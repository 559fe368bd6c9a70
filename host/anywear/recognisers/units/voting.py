"""The rule by which boards agree on a label: live in `stream`, and in `predict` for `vote`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Protocol

from anywear_core.activity import UNKNOWN


class Opinion(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def confidence(self) -> float: ...


def vote(results: Sequence[Opinion]) -> tuple[str, float]:
    """The label with the most confidence behind it, and its mean over all the boards.

    A board that says `unknown` abstains, unless all do. The order of the boards has no effect.
    """
    support: dict[str, list[float]] = defaultdict(list)
    for result in [r for r in results if r.label != UNKNOWN] or results:
        support[result.label].append(result.confidence)
    label = max(sorted(support), key=lambda name: math.fsum(support[name]))
    return label, round(math.fsum(support[label]) / len(results), 2)
