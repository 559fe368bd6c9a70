"""Estimators from other packages, brought to the project's frame."""

import numpy as np

from anywear.research.methods.estimators.blended import mean_dip, triad
from anywear.research.methods.signals import Signals
from anywear.support.names import optional

_DIP_SECONDS = 5


def vqf(signals: Signals, causal: bool) -> np.ndarray:
    library = optional("vqf", "papers")
    found = []
    for window in range(len(signals.accel)):
        accel, gyro, *mag = (values[window].T.copy() for values in signals.sensors.values())
        estimates = library.VQF(1 / signals.rate).updateBatch(gyro, accel, *mag)
        found.append(estimates["quat9D" if mag else "quat6D"].T)
    return np.array(found)


def kalman(signals: Signals, causal: bool) -> np.ndarray:
    """The filter needs the field's dip beforehand; a stream takes it from its first seconds."""
    filters = optional("ahrs.filters", "papers")
    opening = signals.changed(lambda values: values[..., : round(_DIP_SECONDS * signals.rate)])
    dips = mean_dip(opening if causal else signals)
    firsts = triad(signals.changed(lambda values: values[..., :1]), causal)[..., 0]
    found = []
    for window, (dip, first) in enumerate(zip(dips, firsts, strict=True)):
        accel, gyro, mag = (values[window].T for values in signals.sensors.values())
        field = np.array([0.0, np.cos(dip), np.sin(dip)])
        mag = np.where(mag.any(axis=1, keepdims=True), mag, 1e-9)  # it refuses a zero field
        # Its frame "NED" only says that the acceleration at rest lies along +z, as ours does.
        ekf = filters.EKF(gyro, accel, mag, signals.rate, "NED", q0=first, magnetic_ref=field)
        found.append(ekf.Q.T)
    return np.array(found)
