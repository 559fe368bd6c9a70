"""The ways of spotting gestures, by the names that `--method` takes."""

from dataclasses import dataclass, replace

from anywear.recognisers.gestures.tables import INVARIANTS, TOTAL_ANGLE, Matching
from anywear.support.errors import AnywearError


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    matching: Matching
    wildcards: float | None  # how far the repetitions must differ, as a share of a point's size

    @property
    def is_wu(self) -> bool:
        """One medoid, the 5 % margin and the second stage; otherwise averages and fixed limits."""
        return self.matching.series == TOTAL_ANGLE


_INVARIANT = Method(
    "invariant",
    "Eleven series in the Earth frame, and one or two averaged templates a gesture",
    Matching(INVARIANTS, warp_cost=20, worthless=1.0, head_start=0.1),
    wildcards=0.4,
)
_WU = Method(
    "wu",
    "Wu's total-angle series, medoid template, 5 % margin, wildcards and second stage",
    Matching(TOTAL_ANGLE, warp_cost=0, worthless=5.0, head_start=None),
    wildcards=0.15,
)


def _plain(method: Method) -> Method:
    summary = f"`{method.name}` without wildcards"
    return replace(method, name=f"{method.name}-plain", summary=summary, wildcards=None)


METHODS = {method.name: method for method in (_INVARIANT, _plain(_INVARIANT), _WU, _plain(_WU))}
DEFAULT = _INVARIANT


def method_named(name: str | None) -> Method:
    if name is not None and name not in METHODS:
        raise AnywearError(f"{name!r} is no gesture method. Choose from {', '.join(METHODS)}.")
    return DEFAULT if name is None else METHODS[name]
