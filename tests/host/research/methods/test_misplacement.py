import numpy as np
import pytest
from scipy import stats

from anywear.research.methods.misplacement import Misplacement, displaced, interchanged, offsets
from anywear.research.methods.signals import Signals, dot
from anywear.support.errors import AnywearError
from tests.limb import Limb


def test_displacement_is_what_a_unit_further_along_a_rigid_limb_measures():
    offset = np.array([0.1, -0.05, 0])
    here, there = (Signals.of(Limb().recording(rate=200, offset=at)) for at in (0 * offset, offset))
    assert np.abs(here.accel - there.accel).max() > 1
    assert np.abs(displaced(here, offset[None]).accel - there.accel)[..., 1:-1].max() < 0.01


@pytest.mark.parametrize("name", ["concentrated", "gaussian", "uniform"])
def test_offsets_follow_the_thesis_recipes(name):
    rng = np.random.default_rng(0)
    recipes = {
        "concentrated": rng.uniform(size=4000),
        "gaussian": np.hypot(*rng.normal(0, 0.4, (2, 4000))),
        "uniform": np.hypot(*rng.uniform(-1, 1, (2, 4000))),
    }
    found = offsets(name, 0.2, 4000, rng) / 0.2
    assert not found[:, 2].any() and np.abs(found.mean(axis=0)).max() < 0.03
    for other, radii in recipes.items():
        is_alike = stats.ks_2samp(np.linalg.norm(found, axis=1), radii[radii <= 1]).pvalue > 0.001
        assert is_alike == (other == name)


def test_each_window_gets_its_own_rotation_and_its_sensors_share_it():
    windows = Signals.of(Limb().recording()).cut(np.array([0, 0]), 50)
    turned = Misplacement.parse("rotate").apply(windows, np.random.default_rng(0))
    assert not np.allclose(turned.accel[0], turned.accel[1])
    assert np.allclose(dot(turned.accel, turned.mag), dot(windows.accel, windows.mag))


def test_interchanging_gives_every_order_and_loses_no_unit():
    found = interchanged(np.tile([0, 1, 2], (200, 1)), np.random.default_rng(0))
    assert len(np.unique(found, axis=0)) == 6 and (np.sort(found) == [0, 1, 2]).all()


def test_parts_combine():
    found = Misplacement.parse("rotate+gaussian:15cm+interchange")
    assert found == Misplacement(True, "gaussian", 0.15, True)


@pytest.mark.parametrize(
    "text", ["", "slide", "uniform:-1", "uniform:nan", "uniform:x", "rotate:3"]
)
def test_nonsense_is_refused(text):
    with pytest.raises(AnywearError):
        Misplacement.parse(text)
