"""The integer kernels against the plain formulas."""

import math
from array import array

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

from anywear import load_model
from anywear.chain.frames import (
    DELAY_FRAMES,
    WindowChain,
    frames_of,
    to_frames,
    to_samples,
    window_starts,
)
from anywear.chain.transforms import deployable_transform
from anywear.recognisers.activity.classifier import WindowClassifier
from anywear.recognisers.activity.pool import pool_for
from anywear_core import decision, fixed
from anywear_core.reference import features
from anywear_core.reference.chain import Chain
from anywear_core.reference.levelled import levelled
from anywear_core.units import ACCEL_PER_MS2, GYRO_PER_RADS, ONE
from tests import exercises

below_2_30 = st.integers(0, 29).flatmap(lambda bits: st.integers(1 << bits, (2 << bits) - 1))
signed = st.one_of(below_2_30, below_2_30.map(int.__neg__), st.just(0))


@given(below_2_30)
def test_root_and_logarithm(value):
    assert fixed.sqrt(value) == math.isqrt(value)
    assert abs(fixed.log2(value) - 256 * math.log2(value)) <= 4


@given(st.lists(signed, min_size=2, max_size=4))
def test_normalise_gives_a_unit_vector_in_the_same_direction(values):
    buffer = array("i", [7, *values, 7])
    assert fixed.normalise(buffer, 1, len(values)) == any(values)
    expected = ONE * np.array(values) / (math.hypot(*values) or 1)
    assert list(buffer) == pytest.approx([7, *expected, 7], abs=6)


@given(st.lists(st.integers(-32767, 32767), min_size=2, max_size=20), st.integers(1, 4000))
def test_softmax(scores, sharpness):
    buffer = array("i", scores)
    decision.softmax(buffer, len(scores), sharpness)
    expected = softmax(np.array(scores) / 128 * sharpness / 256 * np.log(2))
    assert np.array(buffer) / ONE == pytest.approx(expected, abs=0.004)


def test_smoothing_outlasts_one_doubtful_window_and_follows_a_sure_one():
    belief = array("i", [ONE * 9 // 10, ONE // 10])
    assert decision.smooth(belief, array("i", [ONE * 3 // 10, ONE * 7 // 10]), 2, 128) == 0
    assert decision.smooth(belief, array("i", [ONE // 10, ONE * 9 // 10]), 2, 128) == 1


@pytest.mark.parametrize("rate", [49.4, 52, 100, 200])
@pytest.mark.parametrize(("hertz", "gain"), [(0.5, 1), (5, 1), (16, 0), (23, 0)])
def test_resampling_keeps_slow_motion_and_stops_aliases(rate, hertz, gain):
    samples = np.zeros((int(6 * rate), 9), np.int32)
    samples[:, 4] = np.rint(10_000 * np.sin(2 * np.pi * hertz * np.arange(len(samples)) / rate))
    out = frames_of(samples, round(rate * 1000))[:, 4]
    expected = gain * 10_000 * np.sin(2 * np.pi * hertz * (np.arange(len(out)) - DELAY_FRAMES) / 25)
    assert len(out) == pytest.approx(150, abs=1)
    assert np.abs(out - expected)[10:].max() < 200


def real_windows():
    for recording in exercises.of("p1", "p5"):
        frames = to_frames(recording)
        yield from ((frames, start) for start in (50, 300))


def test_the_levelled_transform():
    for frames, start in real_windows():
        channels = next(WindowChain("transforms.levelled", 125, b"").channels(frames, [start]))
        window = frames[start : start + 125]
        parts = window[:, :3] / ACCEL_PER_MS2, window[:, 3:6] / GYRO_PER_RADS, window[:, 6:10] / ONE
        expected = np.array(levelled(*([tuple(row) for row in part] for part in parts)))
        tolerance = 4 + 0.026 * np.abs(expected).max(axis=1)  # two hypotenuses, of 1.3 % each
        assert (np.abs(channels - expected).max(axis=1) < tolerance).all()


def test_every_feature_of_the_pool():
    listing = pool_for(deployable_transform("levelled"), 125).listing
    chain = WindowChain("transforms.levelled", 125, listing)
    assert set(listing[::4]) == set(range(features.AT_PEAKS + 1))
    for frames, start in real_windows():
        expected = features.measure(next(chain.channels(frames, [start])).tolist(), listing)
        assert chain.features(frames, [start])[0] == pytest.approx(expected, abs=20, rel=0.01)


def test_the_float_chain_gives_the_same_labels():
    model = load_model()
    classifier, same = WindowClassifier(model.tables), []
    for recording in exercises.of("p1", "p5", "p6"):
        frames, chain = to_frames(recording), Chain(model.tables, recording.rate)
        starts = window_starts(len(frames), classifier.chain.length, classifier.hop)
        exact = classifier.probabilities(classifier.features(frames, starts))
        samples = to_samples(recording)[:, :6] / np.repeat([ACCEL_PER_MS2, GYRO_PER_RADS], 3)
        plain = np.array([out for row in samples.tolist() if (out := chain.push(tuple(row)))])
        same += list((plain.argmax(axis=1) == exact.argmax(axis=1))[exact[:, -1] == 0])
    assert len(same) > 40
    assert np.mean(same) >= 0.97
