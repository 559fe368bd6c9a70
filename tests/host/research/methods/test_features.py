import sys

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.transform import Rotation
from sklearn.pipeline import make_pipeline

from anywear.research.methods import features
from anywear.research.methods.reduction import importance_by_sensor, parse_reduction, reducer
from anywear.support.errors import AnywearError

TIME = np.arange(125) / 25
WAVE = (
    3
    + 2 * np.sin(2 * np.pi * TIME)
    + np.sin(2 * np.pi * 1.4 * TIME)
    + 0.5 * np.cos(2 * np.pi * 6 * TIME)
)


def measured(extract, series):
    names, values = extract({"a": series[None]}, 25)
    return dict(zip((name.removeprefix("a.") for name in names), values[0], strict=True))


def test_yurtmans_26():
    found, centred = measured(features.yurtman, WAVE), WAVE - 3
    expected = {
        "min": WAVE.min(),
        "max": WAVE.max(),
        "mean": 3,
        "variance": WAVE.var(),
        "skewness": stats.skew(WAVE),
        "kurtosis": stats.kurtosis(WAVE, fisher=False),
        "autocovariance15": np.mean(centred[15:] * centred[:-15]),
        "peak1": 125,
        "frequency1": 1,
        "frequency2": 6,  # 1.4 Hz is stronger, but too near the first
    }
    assert len(found) == 26
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-3)


def test_perneels_18():
    found = measured(features.perneel, WAVE)
    assert len(found) == 18
    assert found["rms"] == pytest.approx(np.sqrt(np.mean(WAVE**2)))
    assert [found[f"frequency{rank}"] for rank in (1, 2, 3)] == pytest.approx([1, 1.4, 6])


@pytest.mark.parametrize("extract", [features.yurtman, features.perneel, features.samples])
@pytest.mark.parametrize("series", [np.zeros(125), np.full(125, 9.81), WAVE[:8]])
def test_flat_and_short_windows_give_numbers(extract, series):
    assert np.isfinite(list(measured(extract, series).values())).all()


def test_orientation_change_tells_sitting_down_from_standing_up_however_the_unit_is_worn():
    poses = Rotation.from_rotvec([[0, 0, 0], [0, 1.2, 0]]) * Rotation.from_rotvec([1, 2, 0.5])
    down = poses.as_quat(scalar_first=True).T
    _, angles = features.orientation_change(np.array([down, down[:, ::-1]]))
    assert angles == pytest.approx(np.array([[0, 1.2, 0], [0, -1.2, 0]]), abs=1e-6)


def test_tsfresh():
    pytest.importorskip("tsfresh")
    found = measured(features.tsfresh, WAVE)
    assert len(found) > 700 and found["mean"] == pytest.approx(3)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "tsfresh.feature_extraction", None)
    with pytest.raises(AnywearError, match=r"anywear\[tsfresh\]"):
        measured(features.tsfresh, WAVE)


@pytest.fixture
def one_telling_feature():
    classes = np.arange(60) % 2
    rows = np.random.default_rng(0).normal(size=(60, 4))
    rows[:, 2] += 8 * classes
    return rows, classes


@pytest.mark.parametrize("name", ["pca", "forward", "forward-forest", "importance"])
def test_a_reduction_keeps_what_tells_the_classes_apart(name, one_telling_feature):
    rows, classes = one_telling_feature
    kept = make_pipeline(reducer(f"{name}:1", rows.shape)).fit_transform(rows, classes)
    assert kept.shape == (60, 1) and abs(np.corrcoef(kept[:, 0], classes)[0, 1]) > 0.9


def test_importance_goes_to_the_telling_sensor(one_telling_feature):
    found = importance_by_sensor(["ax.mean", "ay.mean", "gx.mean", "mx.mean"], *one_telling_feature)
    assert found["gyroscope"] == 1 and max(found["accelerometer"], found["magnetometer"]) < 0.2


@pytest.mark.parametrize("text", ["pcb", "pca:0", "pca:x", "pca:-3", "pca:" + "9" * 5000])
def test_a_wrong_reduction_is_refused(text):
    with pytest.raises(AnywearError):
        parse_reduction(text)
