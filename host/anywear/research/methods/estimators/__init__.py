"""Orientation estimators by name. Each gives quaternions, w first, from sensor to east-north-up."""

import importlib
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from anywear.support.errors import AnywearError
from anywear.support.names import named

if TYPE_CHECKING:
    from anywear.research.methods.signals import Signals

DEFAULT_ESTIMATOR = "non-iterative"


@dataclass(frozen=True)
class Estimator:
    name: str
    summary: str
    axes: int = 9  # the fewest that it works with
    library: str = ""  # the package that implements it, if any
    is_invariant: bool = True  # whether it gives the same motion, however the unit is mounted

    @property
    def deploys(self) -> bool:
        return self.name == DEFAULT_ESTIMATOR

    def oriented(self, signals: "Signals", causal: bool = True) -> "Signals":
        """The signals with their orientation. Every window is estimated afresh.

        Unless `causal`, the field's mean dip is that of the whole window, as in the papers.
        """
        if 3 * len(signals.sensors) < self.axes or signals.gyro is None:
            missing = "gyroscope" if signals.gyro is None else "magnetometer"
            raise AnywearError(f"The {self.name} estimator needs a {missing}, which is missing.")
        module = importlib.import_module(f"{__name__}.{'libraries' if self.library else 'blended'}")
        estimate = getattr(module, self.name.replace("-", "_"))
        return replace(signals, orientation=estimate(signals, causal))


ESTIMATORS = {
    estimator.name: estimator
    for estimator in (
        Estimator(DEFAULT_ESTIMATOR, "Yurtman's: a closed form, blended with the gyroscope", 6),
        Estimator("triad", "Each sample's acceleration and field alone"),
        Estimator("gradient-descent", "Madgwick's: one step of fixed size a sample"),
        Estimator("gauss-newton", "Iterated at each sample, blended with the gyroscope"),
        Estimator("levenberg-marquardt", "The same with damping"),
        Estimator(
            "fixed-start",
            "Gauss-Newton from a fixed quaternion. Not invariant: the mounting leaks in",
            is_invariant=False,
        ),
        Estimator("kalman", "Extended Kalman filter", library="ahrs"),
        Estimator("vqf", "Laidig and Seel's, as today's reference", 6, "vqf"),
    )
}

_ALIASES = {"gd": "gradient-descent", "madgwick": "gradient-descent", "gn": "gauss-newton",
            "lm": "levenberg-marquardt", "kf": "kalman"}  # fmt: skip


def find_estimator(name: str) -> Estimator:
    return named(ESTIMATORS, _ALIASES.get(name.lower(), name), "estimator")
