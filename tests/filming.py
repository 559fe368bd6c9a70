"""A made-up wearer whose limbs and sensor obey rigid-body physics, and UTD-MHAD's real ones."""

from functools import cache

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.recordings import ReadOptions, load, write_native
from anywear.recordings.recording import Recording
from anywear.research.placement import Pair
from anywear.research.placement.skeleton import JOINTS, SEGMENT_JOINTS, Skeleton, write_skeleton
from anywear_tools.accuracy.placement import wearings_of
from tests import public_data

RATE = 60
MOUNTING = Rotation.from_euler("xyz", [40, -110, 75], degrees=True)  # sensor to segment


def filmed(segment, mounting=MOUNTING, seconds=10, delay=0.0, reach=0.7, seed=0, facing=0.5):
    """Every segment swings its own way, by about `reach` radians. The camera jitters by 5 mm."""
    rng, time = np.random.default_rng(seed), np.arange(seconds * RATE) / RATE
    trunk = Rotation.from_euler("y", facing)
    joints = np.zeros((len(time), len(JOINTS), 3))
    for side, x in (("left", 0.18), ("right", -0.18)):
        joints[:, JOINTS.index(f"{side}_shoulder")] = trunk.apply([x, 1.4, 0])
        joints[:, JOINTS.index(f"{side}_hip")] = trunk.apply([x, 0.9, 0])
    for name, (near, far) in SEGMENT_JOINTS.items():
        waves = np.sin(time[:, None, None] * rng.uniform(1, 4, (3, 2)) + rng.uniform(0, 6, (3, 2)))
        frames = trunk * Rotation.from_rotvec(reach * waves.mean(axis=2) * [1.5, 0, 1])
        joints[:, far] = joints[:, near] + frames.apply([0, -0.33, 0])
        if name == segment:
            sensor, place = frames * mounting, 0.2 * joints[:, near] + 0.8 * joints[:, far]
    force = np.gradient(np.gradient(place, time, axis=0), time, axis=0) + np.array([0, 9.80665, 0])
    turns = (sensor[:-2].inv() * sensor[2:]).as_rotvec() * RATE / 2
    accel = sensor.inv().apply(force) + rng.normal(0, 0.03, force.shape)
    recording = Recording(time[1:-1], accel[1:-1], turns + rng.normal(0.01, 0.003, turns.shape))
    joints += rng.normal(0, 0.005, joints.shape) + np.array([0, -1, 3])
    return Pair(recording, Skeleton(time[::2] + delay, joints[::2]))


def write_pairs(pairs, folder):
    for index, pair in enumerate(pairs):
        write_native(pair.recording, folder / f"take{index}.csv")
        write_skeleton(pair.skeleton, folder / f"take{index}.skeleton.csv")
    return folder


@cache
def real_wearings(*people):
    return wearings_of(load(public_data.unpacked("utd_mhad"), ReadOptions(people=people)))
