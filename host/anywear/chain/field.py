"""The field protocol: what changes when a stranger straps on another sensor."""

import zlib
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording

MAX_SLIDE_METRES = 0.10


@dataclass(frozen=True)
class SensorErrors:
    """Standard deviations per axis."""

    bias: float
    gain: float
    noise: float

    def apply(self, values: np.ndarray, rng: np.random.Generator, unit: float = 1) -> np.ndarray:
        gain = 1 + rng.normal(0, self.gain, 3)
        bias = rng.normal(0, self.bias * unit, 3)
        return values * gain + bias + rng.normal(0, self.noise * unit, values.shape)


ACCEL_ERRORS = SensorErrors(bias=0.3, gain=0.01, noise=0.02)  # m/s²
GYRO_ERRORS = SensorErrors(bias=0.017, gain=0.01, noise=0.002)  # rad/s
MAG_ERRORS = SensorErrors(bias=0.02, gain=0.02, noise=0.005)  # shares of the field


def draw_for(recording: Recording, *seed: int) -> np.random.Generator:
    """A generator that depends on the seed and the samples alone, not on order or file names."""
    return np.random.default_rng([*seed, zlib.crc32(recording.accel[:500].tobytes())])


def in_the_field(
    recording: Recording, rng: np.random.Generator, slide_metres: float | None = None
) -> Recording:
    """One draw of the whole protocol. `slide_metres` fixes the distance that is otherwise drawn."""
    drawn_metres = MAX_SLIDE_METRES * np.sqrt(rng.uniform())  # uniform over the disc
    distance = drawn_metres if slide_metres is None else slide_metres
    bearing, heading = rng.uniform(0, 2 * np.pi, 2)
    changed = displaced(recording, distance * np.array([np.cos(bearing), np.sin(bearing), 0]))
    changed = rotated(turned(changed, heading), Rotation.random(None, rng))
    return with_sensor_errors(changed, rng)


def rotated(recording: Recording, rotation: Rotation) -> Recording:
    """The same motion, seen by a unit that is mounted another way round."""
    matrix = rotation.as_matrix().T
    return replace(
        recording,
        accel=recording.accel @ matrix,
        gyro=None if recording.gyro is None else recording.gyro @ matrix,
        mag=None if recording.mag is None else recording.mag @ matrix,
    )


def displaced(recording: Recording, offset_metres: np.ndarray) -> Recording:
    """The same motion, seen from another point of a rigid limb. It takes a gyroscope to know."""
    rate = recording.gyro
    if rate is None or len(recording) < 2:
        return recording
    euler = np.cross(np.gradient(rate, 1 / recording.rate, axis=0), offset_metres)
    centripetal = np.cross(rate, np.cross(rate, offset_metres))
    return replace(recording, accel=recording.accel + euler + centripetal)


def turned(recording: Recording, heading_radians: float) -> Recording:
    """The same motion, facing another way: the magnetic field turns about the vertical."""
    if recording.mag is None:
        return recording
    from anywear.chain.vertical import vertical_in_sensor_frame

    turn = Rotation.from_rotvec(heading_radians * vertical_in_sensor_frame(recording))
    return replace(recording, mag=turn.apply(recording.mag))


def with_sensor_errors(recording: Recording, rng: np.random.Generator) -> Recording:
    accel, gyro, mag = ACCEL_ERRORS.apply(recording.accel, rng), recording.gyro, recording.mag
    if gyro is not None:
        gyro = GYRO_ERRORS.apply(gyro, rng)
    if mag is not None:
        mag = MAG_ERRORS.apply(mag, rng, unit=float(np.median(np.linalg.norm(mag, axis=1))))
    return replace(recording, accel=accel, gyro=gyro, mag=mag)


def on_another_sensor(recording: Recording, draw: int | np.random.Generator) -> Recording:
    """Rotated at random, and given the field protocol's sensor errors."""
    rng = draw if isinstance(draw, np.random.Generator) else draw_for(recording, draw)
    return with_sensor_errors(rotated(recording, Rotation.random(None, rng)), rng)
