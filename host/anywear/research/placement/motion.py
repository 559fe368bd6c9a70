"""What the sensor felt and what the camera saw, filtered alike and on one grid."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d, minimum_filter1d
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording
from anywear.research.placement.skeleton import JOINTS, SEGMENT_JOINTS, Skeleton
from anywear_core.units import GRAVITY_MS2

RATE_HZ = 50
UP = np.array([0.0, 1.0, 0.0])

_POSTURE_HZ = 5.0  # Wu's low-pass filter
_FORCE_HZ = 1.8  # a camera's jitter, differentiated twice, swamps anything faster
_BRIDGED_SECONDS = 0.26  # a joint that is lost for longer is left out
_SENSOR_PLACE = 0.7  # of the way from a segment's near joint to its far one


@dataclass(frozen=True, eq=False)
class Felt:
    """The sensor's side. Forces are specific forces in g."""

    start: float  # seconds, on the recording's clock
    present: np.ndarray  # (n,) false in the recording's gaps
    accel: np.ndarray  # (n, 3)
    force: np.ndarray  # (n, 3) the same, filtered as `Seen.force` is
    attitude: np.ndarray | None  # (n, 3, 3) sensor to its own first frame, from the gyroscope


@dataclass(frozen=True, eq=False)
class Seen:
    """The camera's side, for each of the eight segments. Untracked values are finite, but void."""

    start: float  # seconds, on the skeleton's clock
    tracked: np.ndarray  # (8, m)
    direction: np.ndarray  # (8, m, 3) unit vectors towards the trunk
    force: np.ndarray  # (8, m, 3) in g, that a sensor on the segment would feel
    leftward: np.ndarray  # (m, 3) level unit vectors across the trunk; NaN if it is never seen


def felt(recording: Recording) -> Felt:
    time = recording.time - recording.time[0]
    grid = _grid(time)
    fine_steps = int(np.clip(round(recording.rate / RATE_HZ), 1, 20))  # so that nothing aliases
    fine = np.arange(len(grid) * fine_steps) / (RATE_HZ * fine_steps)

    def resampled(values: np.ndarray) -> np.ndarray:
        return np.column_stack([np.interp(fine, time, axis) for axis in values.T])

    accel = _low_pass(resampled(recording.accel), _POSTURE_HZ, RATE_HZ * fine_steps)[::fine_steps]
    accel /= GRAVITY_MS2
    remaining_hz = (_FORCE_HZ**-2 - _POSTURE_HZ**-2) ** -0.5
    if recording.gyro is None:
        attitude, force = None, _low_pass(accel, remaining_hz)
    else:
        attitude = _integrated(resampled(recording.gyro) / (RATE_HZ * fine_steps))[::fine_steps]
        # The camera's force is filtered in a frame that does not turn, so this one is too.
        steady = _low_pass(np.einsum("nij,nj->ni", attitude, accel), remaining_hz)
        force = np.einsum("nji,nj->ni", attitude, steady)
    present = _covered(time, grid, max(_BRIDGED_SECONDS, 2.5 / recording.rate))
    return Felt(float(recording.time[0]), present, accel, force, attitude)


def seen(skeleton: Skeleton) -> Seen:
    time = skeleton.time - skeleton.time[0]
    grid = _grid(time)
    bridged = max(_BRIDGED_SECONDS, 2.5 * float(np.median(np.diff(time))))
    joints = np.zeros((len(JOINTS), len(grid), 3))
    tracked = np.zeros((len(JOINTS), len(grid)), bool)
    for index, positions in enumerate(skeleton.joints.swapaxes(0, 1)):
        known = np.isfinite(positions[:, 0])
        if known.sum() > 1:
            within = grid.clip(time[known][0], time[known][-1])
            joints[index] = PchipInterpolator(time[known], positions[known])(within)
            tracked[index] = _covered(time[known], grid, bridged)
    tracked = minimum_filter1d(tracked, 7, axis=1, mode="nearest")  # the filters reach this far
    near, far = np.transpose(list(SEGMENT_JOINTS.values()))
    along = _low_pass(joints[near] - joints[far], _POSTURE_HZ)
    place = joints[near] + _SENSOR_PLACE * (joints[far] - joints[near])
    velocity = np.gradient(place, 1 / RATE_HZ, axis=1)
    force = _low_pass(np.gradient(velocity, 1 / RATE_HZ, axis=1), _FORCE_HZ) / GRAVITY_MS2 + UP
    both = tracked[near] & tracked[far] & (np.linalg.norm(along, axis=2) > 0.01)
    return Seen(float(skeleton.time[0]), both, unit(along), force, _leftward(joints, tracked))


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)


def _grid(time: np.ndarray) -> np.ndarray:
    return np.arange(max(int(time[-1] * RATE_HZ + 1e-6) + 1, 2)) / RATE_HZ


def _covered(time: np.ndarray, grid: np.ndarray, longest_step: float) -> np.ndarray:
    after = np.searchsorted(time, grid).clip(1, len(time) - 1)
    inside = (grid > time[0] - 1e-6) & (grid < time[-1] + 1e-6)
    return inside & (time[after] - time[after - 1] <= longest_step)


def _low_pass(values: np.ndarray, cutoff_hz: float, rate_hz: float = RATE_HZ) -> np.ndarray:
    """A Gaussian filter along the time axis, which is the last but one. It has no lag."""
    sigma = np.sqrt(np.log(2)) / (2 * np.pi * cutoff_hz) * rate_hz
    return gaussian_filter1d(values, sigma, axis=-2, mode="nearest")


def _integrated(turns: np.ndarray) -> np.ndarray:
    """The running product of small rotations, by doubling: log n array passes instead of n."""
    steps = np.concatenate([np.zeros((1, 3)), (turns[:-1] + turns[1:]) / 2])
    product = Rotation.from_rotvec(steps).as_matrix()
    span = 1
    while span < len(product):
        product[span:] = product[:-span] @ product[span:]
        span *= 2
    return product


def _leftward(joints: np.ndarray, tracked: np.ndarray) -> np.ndarray:
    across = np.zeros_like(joints[0])
    for joint in ("shoulder", "hip"):
        left, right = JOINTS.index(f"left_{joint}"), JOINTS.index(f"right_{joint}")
        across += (joints[left] - joints[right]) * (tracked[left] & tracked[right])[:, None]
    across[:, 1] = 0
    known = np.linalg.norm(across, axis=1, keepdims=True) > 0.01
    return np.where(known, unit(_low_pass(across, _FORCE_HZ)), np.nan)
