"""A rigid limb in a known motion, and what a unit strapped to it would measure."""

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording

GRAVITY = np.array([0, 0, 9.80665])
FIELD = np.array([0, 22.0, -42.0])  # µT, as in the northern hemisphere

_STEP = 1e-3  # seconds, for derivatives


class Limb:
    """It swings at `hertz` and at twice that, mostly about one axis."""

    def __init__(self, seed=0, hertz=0.9, swing=0.4, bounce=0.03, heading=0.3):
        rng = np.random.default_rng(seed)
        self._hertz = hertz
        self._phases = rng.uniform(0, 2 * np.pi, (2, 2, 3))
        self._sizes = swing * np.array([1, 0.3, 0.2]), bounce * np.array([0.3, 0.7, 1])
        self._facing = Rotation.from_rotvec([0, 0, heading])

    def pose(self, time):
        """From the limb's frame to the Earth's."""
        return self._facing * Rotation.from_rotvec(self._wave(0, time))

    def recording(self, seconds=12, rate=25, mounting=None, offset=(0, 0, 0), label=None, **names):
        time = np.arange(round(seconds * rate)) / rate

        def place(at):
            return self._facing.apply(self._wave(1, at)) + self.pose(at).apply(np.array(offset))

        accel = (place(time + _STEP) - 2 * place(time) + place(time - _STEP)) / _STEP**2
        turn = self.pose(time - _STEP).inv() * self.pose(time + _STEP)
        to_limb = self.pose(time).inv()
        sensors = (
            to_limb.apply(accel + GRAVITY),
            turn.as_rotvec() / (2 * _STEP),
            to_limb.apply(FIELD),
        )
        if mounting is not None:
            sensors = [mounting.apply(values) for values in sensors]
        labels = None if label is None else np.full(len(time), label, object)
        return Recording(time, *sensors, labels, **names)

    def _wave(self, which, time):
        angles = 2 * np.pi * self._hertz * time[:, None]
        first, second = self._phases[which]
        return self._sizes[which] * (np.sin(angles + first) + 0.3 * np.sin(2 * angles + second))


# Hertz at the wrist, and at the ankle: neither unit alone tells them apart, and order matters.
ACTIVITIES = {
    "rowing": (0.5, 0.5),
    "running": (1.4, 1.4),
    "waving": (1.4, 0.5),
    "cycling": (0.5, 1.4),
}


def two_units(people=("ann", "bo", "cy"), seconds=20):
    """The wrist swings more widely than the ankle, and bounces less."""
    recordings = []
    for number, person in enumerate(people):
        for label, rates in ACTIVITIES.items():
            builds = zip(("wrist", "ankle"), rates, (0.6, 0.15), (0.01, 0.05), strict=True)
            for seed, (position, hertz, swing, bounce) in enumerate(builds):
                limb = Limb(seed, hertz * (1 + 0.03 * number), swing, bounce)
                names = {"person": person, "position": position, "take": label}
                recordings.append(limb.recording(seconds, label=label, **names))
    return recordings


def write_folder(folder, recordings):
    from anywear.recordings import write_native

    for each in recordings:
        write_native(each, folder / each.person / f"{each.take}.@{each.position}.csv")
    return folder
