from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear.research.methods.estimators import ESTIMATORS, find_estimator
from anywear.research.methods.signals import Signals
from anywear.support.errors import AnywearError
from tests.limb import Limb

MOUNTING = Rotation.from_rotvec([2.0, 1.0, -1.5])
INVARIANT = [name for name, each in ESTIMATORS.items() if each.is_invariant]


def estimated(name, recording):
    estimator = find_estimator(name)
    if estimator.library:
        pytest.importorskip(estimator.library)
    found = estimator.oriented(Signals.of(recording)).orientation
    return Rotation.from_quat(found[0].T, scalar_first=True)


def degrees_between(these, those):
    return np.degrees((these * those.inv()).magnitude())


def test_a_fixed_start_lets_the_mounting_into_the_first_seconds():
    def gaps(name):
        limb = Limb(heading=0.3, hertz=0.5, bounce=0.01)
        plain, turned = (
            limb.recording(12, 25, mounting=m) for m in (Rotation.identity(), MOUNTING)
        )
        return degrees_between(estimated(name, plain), estimated(name, turned) * MOUNTING)

    assert gaps("gauss-newton").max() < 0.1
    assert gaps("fixed-start")[0] > 45 and gaps("fixed-start")[-1] < 1


@pytest.mark.parametrize("name", INVARIANT)
def test_follows_a_known_motion_however_it_is_mounted(name):
    limb = Limb(heading=2.5, hertz=0.5, bounce=0.01)
    recording = limb.recording(seconds=8, rate=50, mounting=MOUNTING)
    truth = limb.pose(recording.time) * MOUNTING.inv()
    assert degrees_between(estimated(name, recording), truth)[200:].mean() < 2


@pytest.mark.parametrize("name", [name for name in INVARIANT if name != "triad"])
def test_the_gyroscope_carries_it_through_jolts_that_mislead_triad(name):
    limb = Limb(hertz=1.5, swing=0.1, bounce=0.02)
    recording = limb.recording(seconds=10, rate=50)
    recording.accel[:10] = Limb(hertz=1.5, swing=0.1, bounce=0).recording(rate=50).accel[:10]
    errors = {
        each: degrees_between(estimated(each, recording), limb.pose(recording.time))[250:].mean()
        for each in (name, "triad")
    }
    assert errors[name] < errors["triad"] / 2


def test_triad_is_the_librarys():
    filters = pytest.importorskip("ahrs.filters")
    recording = Limb().recording(seconds=1)
    references = {"v1": np.array([0.0, 0, 1]), "v2": np.array([0.0, 1, 0])}
    matrices = filters.TRIAD(recording.accel, recording.mag, **references).A
    theirs = Rotation.from_matrix(matrices).inv()
    assert degrees_between(estimated("triad", recording), theirs).max() < 1e-4


def test_gradient_descent_stays_close_to_the_librarys_madgwick():
    filters = pytest.importorskip("ahrs.filters")
    recording = Limb(hertz=0.3, swing=0.2, bounce=0.1).recording(seconds=6, rate=100)
    recording = replace(recording, gyro=recording.gyro + 0.02)
    ours = estimated("gradient-descent", recording)
    to_north_first = Rotation.from_rotvec([0, 0, -np.pi / 2])
    found, madgwick = (
        [(to_north_first * ours[0]).as_quat(scalar_first=True)],
        filters.Madgwick(gain=0.041),
    )
    for sample in zip(recording.gyro[1:], recording.accel[1:], recording.mag[1:], strict=True):
        found.append(madgwick.updateMARG(found[-1], *sample))
    theirs = Rotation.from_quat(np.array(found), scalar_first=True)
    assert degrees_between(to_north_first * ours, theirs).max() < 1.5


@pytest.mark.parametrize("name", ESTIMATORS)
def test_survives_free_fall_a_lost_field_and_one_along_gravity(name):
    recording = Limb().recording(seconds=3)
    recording.accel[10:20] = 0
    recording.mag[30:40] = 0
    recording.mag[50:60] = -4 * recording.accel[50:60]
    assert np.isfinite(estimated(name, recording).as_quat()).all()


@pytest.mark.parametrize("name", ESTIMATORS)
def test_six_axes_give_the_tilt_or_a_clear_refusal(name):
    limb = Limb(hertz=0.5, bounce=0.01)
    recording = replace(limb.recording(rate=50, mounting=MOUNTING), mag=None)
    if ESTIMATORS[name].axes == 9:
        with pytest.raises(AnywearError, match="needs a magnetometer"):
            estimated(name, recording)
    else:
        error = estimated(name, recording) * MOUNTING * limb.pose(recording.time).inv()
        assert error.apply([0, 0, 1])[:, 2].min() > np.cos(np.radians(2))
