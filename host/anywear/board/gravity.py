"""Whether a sensor reads about 1 g, which shows a wrong range, a wrong driver or a counterfeit."""

from typing import Literal

import numpy as np

from anywear.board.calibrate.fitting import is_still
from anywear_core.units import GRAVITY_MS2

Verdict = Literal["ok", "warn", "FAIL"]

_ERRORS = (0.05, 0.2)  # worth calibrating; beyond calibration
_IN_MOTION = (0.75, 3)  # g, as a mean, for anything from sitting to running
_HALVED = (0.4, _IN_MOTION[0])


def judge(values: np.ndarray) -> tuple[Verdict, str]:
    size = _mean_g(values)
    text, error = f"{size * GRAVITY_MS2:.2f} m/s²", abs(size - 1)
    wrong = f"{text}, where 9.81 is right. The chip may be a counterfeit, or --chip the wrong one."
    if not is_still(values):
        if _IN_MOTION[0] < size < _IN_MOTION[1]:
            return "ok", f"{text} in motion; lay it still for a closer check"
        return "FAIL", wrong
    if error > _ERRORS[1]:
        return "FAIL", wrong
    if error > _ERRORS[0]:
        return "warn", f"{text}, where 9.81 is right. Run `anywear calibrate`."
    return "ok", f"{text} at rest"


def is_halved(values: np.ndarray) -> bool:
    """Nothing but a fall keeps the mean so low."""
    return _HALVED[0] < _mean_g(values) < _HALVED[1]


def _mean_g(values: np.ndarray) -> float:
    return float(np.linalg.norm(values[:, :3], axis=1).mean() / GRAVITY_MS2)
