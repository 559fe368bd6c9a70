"""Wu's searches for the yaw about the limb, then the roll about the sensor's z axis.

They assume a sensor that lies flat on the limb, with its z axis pointing out of it.
"""

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.research.placement.motion import UP, unit
from anywear.research.placement.views import View, swing

_DEGREES = np.arange(360)[:, None]
_YAWS = Rotation.from_euler("y", _DEGREES, degrees=True).as_matrix()
_ROLLS = Rotation.from_euler("z", _DEGREES, degrees=True).as_matrix()


def search(view: View) -> np.ndarray:
    """Sensor to segment, from two states: the lowest, and the nearest to square with that."""
    first = view.lowest
    second = int(np.abs(view.direction @ view.direction[first]).argmin())
    orientation = _in_sensor_earth_frame(view, first)

    felt_turn = orientation[second] @ orientation[first].T
    seen_turn = swing(view.direction[first], view.direction[second])
    yaw = _YAWS[_nearest(_YAWS @ seen_turn @ _YAWS.swapaxes(1, 2), felt_turn)]  # camera to Earth

    from_hanging = swing(UP, yaw @ view.direction[first])
    roll = _ROLLS[_nearest(from_hanging @ _ROLLS, orientation[first])]
    return view.trunk[first].T @ yaw.T @ roll


def _in_sensor_earth_frame(view: View, at: int) -> np.ndarray:
    """Orientations in a frame with y up, and z under the sensor's own z at one sample."""
    assert view.felt.attitude is not None
    attitude = view.felt.attitude[view.rows]
    up = unit(np.einsum("nij,nj->i", attitude, view.felt.accel[view.rows]))
    level = swing(up, UP) @ attitude
    heading = np.arctan2(level[at, 0, 2], level[at, 2, 2])
    return Rotation.from_euler("y", -heading).as_matrix() @ level


def _nearest(candidates: np.ndarray, rotation: np.ndarray) -> int:
    """By the distance tr(I - R₁ R₂ᵀ)."""
    return int(np.einsum("nij,ij->n", candidates, rotation).argmax())
