"""The steps of `anywear calibrate`. Each watches the samples, so no key has to be pressed."""

from typing import Any

import numpy as np

from anywear.board.calibrate import calibration, fitting
from anywear.board.record.samples import SampleStream
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.feedback import Meter

Found = tuple[Any, str]  # the board's table, and the same in words

_PATIENCE_SECONDS = 15  # without progress
_GYRO_SECONDS = 3
_FACES = ("+x", "-x", "+y", "-y", "+z", "-z")
_ENOUGH_CELLS = 22
_LEAST_FIELD_SECONDS = 10


class Unfinished(AnywearError):
    """A step that the wearer did not complete. What the other steps found still holds."""


def gyro(stream: SampleStream) -> Found:
    feedback.note("Gyroscope: lay the board down, and leave it still.")
    seconds: list[np.ndarray] = []
    for _ in range(_PATIENCE_SECONDS + _GYRO_SECONDS):
        seconds = [*seconds[1 - _GYRO_SECONDS :], stream.take(1).values()]
        values = np.vstack(seconds)
        if len(seconds) == _GYRO_SECONDS and fitting.is_still(values):
            bias = values[:, 3:6].mean(axis=0)
            return calibration.gyro_table(bias), f"Gyroscope: bias {_listed(bias, 4)} rad/s."
    raise Unfinished("The board never lay still, so the gyroscope is not calibrated.")


def accel(stream: SampleStream) -> Found:
    feedback.note("Accelerometer: rest the board on each of its six sides in turn, for 2 s each.")
    poses: dict[str, np.ndarray] = {}
    idle_seconds = 0
    while len(poses) < len(_FACES):
        values = stream.take(1).values()
        pose = values[:, :3].mean(axis=0)
        face = fitting.face_up(pose) if fitting.is_still(values) else None
        idle_seconds += 1
        if face and face not in poses:
            poses[face], idle_seconds = pose, 0
            feedback.note(f"  {face} up: {len(poses)} of {len(_FACES)}")
        if idle_seconds > _PATIENCE_SECONDS:
            missing = ", ".join(face for face in _FACES if face not in poses)
            raise Unfinished(
                f"The accelerometer is not calibrated: it never lay with {missing} up."
            )
    fit = fitting.fit_accel(np.array(list(poses.values())))
    if fit is None:
        raise Unfinished("The accelerometer is too far out to calibrate. It may be a counterfeit.")
    words = f"Accelerometer: offset {_listed(fit[0], 2)} m/s², gain {_listed(fit[1], 3)}."
    return calibration.accel_table(*fit), words


def mag(stream: SampleStream) -> Found:
    feedback.note("Magnetometer: away from steel and magnets, turn the board slowly every way.")
    values = np.zeros((0, 9))
    covered = idle_seconds = seconds = 0
    with Meter("Directions seen", fitting.FIELD_CELLS) as meter:
        while idle_seconds <= _PATIENCE_SECONDS:
            fresh = stream.take(1).values()
            values = np.vstack([values, fresh[fresh[:, 6:].any(axis=1)]])
            cells = fitting.field_coverage(values[:, 6:]) if len(values) else 0
            idle_seconds = 0 if cells > covered else idle_seconds + 1
            covered, seconds = max(cells, covered), seconds + 1
            meter.show(cells, f"{cells} of {fitting.FIELD_CELLS}")
            is_enough = cells >= _ENOUGH_CELLS and seconds >= _LEAST_FIELD_SECONDS
            if is_enough and (fit := fitting.fit_field(values[:, 6:])):
                return _mag_found(values, *fit)
    reason = "it was not turned every way" if covered < _ENOUGH_CELLS else "the field is unsteady"
    raise Unfinished(f"The magnetometer is not calibrated: {reason}.")


def _mag_found(
    values: np.ndarray, offset: np.ndarray, matrix: np.ndarray, strength: float
) -> Found:
    turn = fitting.field_axes(values[:, :3], (values[:, 6:] - offset) @ matrix.T)
    words = f"Magnetometer: hard iron {_listed(offset, 1)} µT, field {strength:.1f} µT."
    if not np.array_equal(turn, np.eye(3)):
        words += " Its axes differ from the accelerometer's, and are now turned to match."
    return calibration.mag_table(offset, turn @ matrix, strength), words


def _listed(values: np.ndarray, decimals: int) -> str:
    return ", ".join(f"{value:z.{decimals}f}" for value in values)


STEPS = {"gyro": gyro, "accel": accel, "mag": mag}
