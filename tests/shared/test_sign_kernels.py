from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from anywear.board.virtual import in_turn
from anywear.chain.frames import to_samples
from anywear.model.prediction import predict
from anywear.recognisers.signs.pool import OF_MOTION, OF_MUSCLE, listing_of, pool_of
from anywear.recognisers.signs.reference import feature_of
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.signs.signals import Signals
from anywear_core.engine import Engine
from anywear_core.signs import segmenter
from anywear_core.signs.segmenter import OCTAVE
from tests.signing import italian_signs, label_of, made_up_model, made_up_strangers

REST, LOUD, CEILING = 10 * OCTAVE, 16 * OCTAVE, 13 * OCTAVE


def filtered(signals):
    values = signals.muscles.view("<u2").astype(float) - 32768
    return values.reshape(-1, signals.sampling.channels)


def test_the_pool_is_the_papers():
    assert len(pool_of(4)) == 268
    assert sum(feature.is_muscle for feature in pool_of(4)) == 76


def test_features_follow_their_formulas_on_real_signs():
    pool, found = pool_of(8), defaultdict(list)
    for recording in italian_signs()[::97]:
        signals = Signals.of(recording, Sampling(8, 8))
        accel, gyro = np.split(signals.motion.astype(float), 2, axis=1)
        lengths = [np.linalg.norm(each, axis=1) for each in (accel, gyro)]
        channels = np.column_stack([accel, lengths[0], gyro, lengths[1]]).T
        channels = [*channels, *filtered(signals).T]
        values = signals.features(signals.whole, listing_of(pool))
        for feature, value in zip(pool, values, strict=True):
            found[feature.is_muscle, feature.kind].append(
                (value, feature_of(channels[feature.channel], feature))
            )
    assert len(found) == len(OF_MOTION) + len(OF_MUSCLE)
    for kind, pairs in found.items():
        value, expected = np.transpose(pairs)
        assert np.sqrt(np.mean((value - expected) ** 2)) < 0.15 * expected.std(), kind


def test_the_high_pass_filter_is_first_order_at_5_hz():
    recording, sampling = made_up_strangers()[0], Sampling(8, 3)
    counts = sampling.read(recording, 60) / 16
    pole = np.exp(-2 * np.pi * 5 / 200)
    expected = signal.lfilter([1, -1], [1, -pole], counts - counts[0], axis=0)
    assert np.abs(filtered(Signals.of(recording, sampling)) / 8 - expected).max() < 0.5


def cuts(*runs, longest=33):
    levels = np.concatenate([np.full(count, level, np.int32) for level, count in runs])
    return Signals(Sampling(8, 1), None, None, levels).cuts(CEILING, longest)


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ([(REST, 9), (LOUD, 4), (REST, 9)], []),
        ([(REST, 9), (LOUD, 5), (REST, 9)], [(9, 5)]),
        ([(REST, 9), (LOUD, 6), (REST, 3), (LOUD, 2), (REST, 9)], [(9, 11)]),
        ([(REST, 9), (LOUD, 6), (REST, 4), (LOUD, 6), (REST, 9)], [(9, 6), (19, 6)]),
        ([(LOUD, 7), (REST, 2)], [(0, 7)]),
        ([(REST, 1), (LOUD, 70)], [(1, 33), (34, 33)]),
    ],
)
def test_five_windows_start_a_sign_and_four_end_it(runs, expected):
    assert cuts(*runs) == expected


def test_the_threshold_follows_the_rest():
    weak, tense = REST + 2 * OCTAVE, REST + 3 * OCTAVE // 2
    assert cuts((tense, 50), (weak, 8), (tense, 9)) == []
    assert cuts((tense, 50), (REST, 50), (weak, 8), (REST, 9)) == [(100, 8)]
    assert all(cut.first < 70 for cut in cuts((REST, 50), (tense, 500)))


@given(st.lists(st.integers(0, 30 * OCTAVE), max_size=200), st.integers(5, 33))
def test_every_sign_lies_within_what_the_board_keeps(levels, longest):
    state = segmenter.initial_state(CEILING, longest)
    for level in levels:
        if windows := segmenter.step(state, level):
            assert 5 <= windows <= longest - state[segmenter.SINCE_END]


def run_engine(model, recording, emg_speed=1.0):
    """As the firmware does it: each poll queues the muscle samples, then pushes the IMU's."""
    engine, samples = Engine(model.tables, 50_000), to_samples(recording)
    (recogniser,), written = engine.recognisers, 0
    raw = Sampling.stored_in(model.tables).read(recording, len(samples)).ravel().tolist()
    for first in range(0, len(samples) - 4, 5):
        due = 3 * int((first + 5) * 4 * emg_speed)
        for at in range(written, due):
            recogniser.queue[at % len(recogniser.queue)] = raw[at]
        recogniser.waiting, written = recogniser.waiting + due - written, due
        assert recogniser.waiting <= len(recogniser.queue)
        engine.push(samples[first : first + 5].ravel().tolist(), 5)
    return engine.results


def test_the_streaming_recogniser_gives_what_predict_gives():
    model, recording = made_up_model(), in_turn(made_up_strangers(2))
    expected = [
        (round(p.start * 1000), round(p.end * 1000), p.label, round(p.confidence * 100), True)
        for p in predict(model, recording)
    ]
    assert len(expected) == 8
    assert run_engine(model, in_turn([recording, made_up_strangers()[0]]))[:8] == expected


@pytest.mark.parametrize("speed", [0.98, 1.02])
def test_the_streams_stay_in_step_when_their_clocks_drift(speed):
    signs = made_up_strangers(5)
    played = in_turn(signs)
    slow_imu = played.at(np.arange(0, played.time[-1], speed / 50))
    found = [result[2] for result in run_engine(made_up_model(), slow_imu, speed)]
    assert found[:19] == [label_of(sign) for sign in signs[:19]]
