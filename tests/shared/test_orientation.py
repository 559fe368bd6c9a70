"""The non-iterative estimator, as integers and as floats, wherever the chain runs."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear.chain.frames import to_frames, to_samples
from anywear.recordings.recording import Recording
from anywear_core.reference.orientation import Estimator
from anywear_core.units import ONE
from tests import exercises
from tests.boards import FIELD, GRAVITY, turning
from tests.interpreters import run_on, with_floats

# Each case is a file of 25 Hz samples. Prints the quaternions of each estimator for each case.
PROGRAM = """
from anywear_core import compass, orientation, tables
from anywear_core.reference.orientation import Estimator
for case in range({cases}):
    integers = [tables.ints(orientation.STATE_INTS) for _ in "69"]
    floats = [Estimator(), Estimator()]
    sample, frame, file = tables.ints(9), tables.ints(13), open("%d.bin" % case, "rb")
    while file.readinto(sample):
        for axis in range(9):
            frame[axis + 4 * (axis > 5)] = sample[axis]
        row = []
        for state, module in zip(integers, (orientation, compass)):
            module.update(state, frame, 1)
            row.append([frame[part] / 32768 for part in range(6, 10)])
        accel, rate, field = [tuple(sample[at + n] / unit for n in range(3))
                              for at, unit in ((0, 200), (3, 800), (6, 32))]
        print(row + [floats[0].update(accel, rate), floats[1].update(accel, rate, field)])
"""
SIX_AXES, NINE_AXES = (0, 2), (1, 3)


def estimate(interpreter, recordings):
    """For each recording: (estimator, frame, 4)."""
    files = {f"{n}.bin": to_samples(each).tobytes() for n, each in enumerate(recordings)}
    modules = ["compass", "tables", "reference.orientation"]
    rows = np.array(run_on(interpreter, PROGRAM.format(cases=len(files)), modules, files))
    parts = np.split(rows, np.cumsum([len(each) for each in recordings])[:-1])
    return [part.swapaxes(0, 1) for part in parts]


def rotations(quaternions):
    return Rotation.from_quat(quaternions, scalar_first=True)


def tilt_degrees(first, second):
    cosines = (first.inv().apply([0, 0, 1]) * second.inv().apply([0, 0, 1])).sum(axis=-1)
    return np.degrees(np.arccos(cosines.clip(-1, 1)))


def steady(accel, gyro=(0, 0, 0), field=FIELD, frames=60):
    return Recording(
        np.arange(frames) / 25, *(np.tile(v, (frames, 1)) for v in (accel, gyro, field))
    )


@with_floats
def test_known_rotations_are_recovered(interpreter):
    time, fine = np.arange(100) / 25, 1e-4
    starts = [*Rotation.random(5, np.random.default_rng(0)), Rotation.from_rotvec([np.pi, 0, 0])]
    truths, recordings = [], []
    for start in starts:

        def pose(at, start=start):
            return start * Rotation.from_rotvec(np.sin(np.outer(at, [1.1, 1.9, 2.6])))

        gyro = (pose(time - fine).inv() * pose(time + fine)).as_rotvec() / (2 * fine)
        truths.append(pose(time))
        seen = turning(time, truths[-1])
        recordings.append(Recording(time, seen.accel, gyro, seen.mag))
    for truth, found in zip(truths, estimate(interpreter, recordings), strict=True):
        for index in SIX_AXES:
            assert tilt_degrees(rotations(found[index]), truth).max() < 1
            heading = rotations(found[index]) * truth.inv()  # arbitrary, but it must stay put
            assert np.degrees((heading * heading[0].inv()).magnitude()).max() < 1.5
        for index in NINE_AXES:
            assert np.degrees((rotations(found[index]) * truth.inv()).magnitude()).max() < 1


@with_floats
def test_degenerate_input_leaves_unit_quaternions(interpreter):
    zero, huge = (0, 0, 0), np.array([1e4, -1e4, 1e4])
    flipped = steady(GRAVITY)
    flipped.accel[30:] *= -1
    cases = [
        steady(zero, zero, zero),
        steady(zero, (3, -2, 1)),  # tumbling in free fall
        steady(GRAVITY, field=(0, 0, 50)),
        steady(GRAVITY, field=(0, 0, -50)),
        steady(-GRAVITY, field=zero),
        steady(huge, huge, huge[::-1] * (1, -1, 1)),
        flipped,
    ]
    found = estimate(interpreter, cases)
    for each in found:
        assert np.linalg.norm(each, axis=-1) == pytest.approx(1, abs=0.02)
    for parallel in found[2:4]:  # no north, but still the right "up"
        assert tilt_degrees(rotations(parallel[:, -1]), Rotation.identity()).max() < 0.5


def test_a_wrong_tilt_fades_with_a_time_constant_of_two_seconds():
    tilted = Rotation.from_rotvec([np.radians(20), 0, 0])
    recording = steady(tilted.inv().apply(GRAVITY), frames=51)
    recording.accel[0] = GRAVITY
    (found,) = estimate("cpython", [recording])
    for index in SIX_AXES:
        assert tilt_degrees(rotations(found[index, -1]), tilted) == pytest.approx(
            20 / np.e, abs=0.5
        )


def test_integers_follow_the_floats_on_real_motion():
    for recording in exercises.of("p1"):
        frames, estimator = to_frames(recording), Estimator()
        floats = [estimator.update(tuple(f[:3] / 200), tuple(f[3:6] / 800)) for f in frames]
        assert tilt_degrees(rotations(frames[:, 6:10] / ONE), rotations(floats)).max() < 0.3
