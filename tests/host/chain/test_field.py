"""The field protocol and the training copies, against rigid-body physics."""

from itertools import islice

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear import Recording
from anywear.chain import field
from anywear.chain.augment import Performance, restyled
from tests.boards import GRAVITY, lying_still, swaying


def test_sliding_gives_what_a_unit_at_that_point_would_read():
    time, offset = np.arange(2000) / 200, np.array([0.06, -0.08, 0])
    pose = Rotation.from_rotvec(np.sin(np.outer(time, [2, 3, 5])))
    gyro = (pose[:-2].inv() * pose[2:]).as_rotvec() * 100
    pivot = Recording(time[1:-1], pose[1:-1].inv().apply(GRAVITY), gyro)
    there = np.diff(pose.apply(offset), 2, axis=0) * 200**2 + GRAVITY
    expected = pose[1:-1].inv().apply(there)
    assert np.abs(expected - pivot.accel).max() > 2
    assert field.displaced(pivot, offset).accel[2:-2] == pytest.approx(expected[2:-2], abs=0.02)


def test_facing_another_way_keeps_the_dip_and_turns_north():
    still = lying_still()
    turned = field.turned(still, np.pi / 2)
    assert turned.mag[-1] == pytest.approx([-20, 0, -44], abs=0.2)
    assert turned.accel is still.accel


def test_the_draws_have_the_stated_sizes():
    still, rng = lying_still(2), np.random.default_rng(0)
    draws = [field.with_sensor_errors(still, rng) for _ in range(400)]
    assert np.std([d.accel[:, :2].mean(axis=0) for d in draws]) == pytest.approx(0.3, rel=0.1)
    assert np.std([d.gyro.mean(axis=0) for d in draws]) == pytest.approx(0.017, rel=0.1)
    assert np.std([d.mag[:, 0].mean() for d in draws]) == pytest.approx(0.02 * 48.3, rel=0.15)
    assert draws[0].accel.std(axis=0) == pytest.approx(0.02, rel=0.3)
    ups = [field.in_the_field(still, rng).accel.mean(axis=0) / GRAVITY[2] for _ in range(300)]
    assert np.mean(ups, axis=0) == pytest.approx(0, abs=0.12)
    assert np.var(ups, axis=0) == pytest.approx(1 / 3, abs=0.07)


def test_a_draw_depends_on_the_seed_and_the_samples_alone():
    first, second = swaying(4), lying_still()
    assert field.draw_for(first, 0).random() == field.draw_for(swaying(4), 0).random()
    assert len({field.draw_for(r, seed).random() for r in (first, second) for seed in (0, 1)}) == 4


def test_a_faster_copy_turns_through_the_same_angles():
    sway = swaying(20)
    fast = Performance(sway).styled(tempo=1.25, swing=1, vigour=1)
    assert fast.duration == pytest.approx(16, abs=0.1)
    assert np.abs(fast.gyro).sum() == pytest.approx(np.abs(sway.gyro).sum(), rel=0.01)


def test_copies_of_stillness_keep_gravity():
    for copy in islice(restyled(lying_still(), np.random.default_rng(0), 0.3), 5):
        assert np.linalg.norm(copy.accel, axis=1) == pytest.approx(GRAVITY[2], abs=0.02)
