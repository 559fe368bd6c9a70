"""Each estimator's error against the optical ground truth of BROAD."""

from collections.abc import Sequence

import numpy as np

from anywear.chain import field
from anywear.recordings.published.broad import GroundTruth, ground_truth
from anywear.recordings.recording import Recording
from anywear.research.methods.estimators import ESTIMATORS, Estimator
from anywear.research.methods.signals import Signals, turn_between
from anywear_tools.accuracy.reproduce.sheets import table

_BLOCK = 11  # samples averaged into one: from 286 Hz to 26 Hz
_MAX_TRIAL_COLUMNS = 4

_TEXT = """\
Laidig et al., BROAD (doi:10.3390/data6070072): {count} trials with optical ground truth, averaged
down to 26 Hz. Each estimator runs as a stream on nine axes. Figures are root mean square errors in
degrees while the unit moves. Neither thesis measures orientation error, so there is nothing
published to set beside them. *Field* adds one draw of the field protocol's sensor errors."""


def section(trials: Sequence[Recording]) -> str:
    truths = [ground_truth(trial) for trial in trials]
    slow = [averaged(trial) for trial in trials]
    worse = [field.with_sensor_errors(trial, field.draw_for(trial, 0)) for trial in slow]
    shown = len(trials) if len(trials) <= _MAX_TRIAL_COLUMNS else 0
    names = [f"Tilt, {' '.join(trial.take.split('_')[2:4])}" for trial in trials[:shown]]
    lines = [["", *names, "Mean tilt", "Mean total", "Mean tilt, field", "Mean total, field"]]
    for name, estimator in ESTIMATORS.items():
        lab, afield = (
            np.array([errors(estimator, *pair) for pair in zip(each, truths, strict=True)])
            for each in (slow, worse)
        )
        degrees = [*lab[:shown, 0], *lab.mean(axis=0), *afield.mean(axis=0)]
        lines.append([f"`{name}`", *(f"{value:.1f}" for value in degrees)])
    return f"{_TEXT.format(count=len(trials))}\n\n{table(lines)}"


def errors(estimator: Estimator, slow: Recording, truth: GroundTruth) -> tuple[float, float]:
    """The errors of inclination and of the whole orientation, in degrees."""
    estimate = estimator.oriented(Signals.of(slow)).orientation
    assert estimate is not None
    # The libraries turn by the newest rate alone, so their estimate is for the end of its block.
    rows = np.arange(len(slow)) * _BLOCK + (_BLOCK - 1 if estimator.library else _BLOCK // 2)
    scored = truth.movement[rows] & np.isfinite(truth.quaternions[rows, 0])
    w, _, _, z = turn_between(truth.quaternions[rows].T[None], estimate)[0][:, scored]
    angles = 2 * np.degrees(np.arccos(np.clip([np.hypot(w, z), w], 0, 1)))
    tilt, total = np.sqrt((angles**2).mean(axis=1))
    return tilt, total


def averaged(trial: Recording) -> Recording:
    count = len(trial) // _BLOCK

    def blocks(values: np.ndarray | None) -> np.ndarray:
        assert values is not None
        return values[: count * _BLOCK].reshape(count, _BLOCK, *values.shape[1:]).mean(axis=1)

    return Recording(blocks(trial.time), blocks(trial.accel), blocks(trial.gyro), blocks(trial.mag))
