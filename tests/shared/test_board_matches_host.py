"""The chain's own source, on each interpreter, against what training and `predict` compute."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear import Recording, load_model, predict
from anywear.board.virtual import in_turn
from anywear.chain import field
from anywear.chain.frames import to_frames, to_samples, window_starts
from anywear.chain.wearing import at_rest
from anywear.recognisers.activity.classifier import WindowClassifier
from anywear_core import units
from tests import exercises
from tests.cortex_m import each_cpu
from tests.interpreters import as_on_a_board, everywhere, run_chain, run_on


def assert_bit_for_bit(interpreter, model, recording):
    classifier, frames = WindowClassifier(model.tables), to_frames(recording, model.estimator)
    length = classifier.chain.length
    starts = window_starts(len(frames), length, classifier.hop)
    windows = run_chain(interpreter, model, to_samples(recording), recording.rate)
    assert [result for _, result in windows] == list(map(as_on_a_board, predict(model, recording)))
    moves = ~at_rest(frames, starts, length, model.axes) | ("activity.rest" not in model.tables)
    measured = np.array([features for features, _ in windows])[moves]
    assert measured.tolist() == classifier.features(frames, starts[moves]).tolist()
    return len(windows)


def test_a_thousand_real_windows_on_the_m0():
    recording = in_turn([r for r in exercises.everything() if r.position == "right_wrist"][:70])
    recording = in_turn([recording, *exercises.of("p1", "p2", "p3", position="left_wrist")])
    assert assert_bit_for_bit("m0", load_model(), recording) >= 1000


@everywhere
@pytest.mark.parametrize(
    "choices", [{"classifier": "forest"}, {"classifier": "logistic", "accel_only": True}], ids=str
)
def test_other_models(interpreter, choices):
    recording = in_turn([each.rows(slice(0, 600)) for each in exercises.of("p1")])
    if choices.get("accel_only"):
        recording = Recording(recording.time, recording.accel)
    assert assert_bit_for_bit(interpreter, exercises.small_model(**choices), recording) > 10


def at_full_scale(rate):
    """Steps, square waves, spikes and noise between the limits, on all axes at once."""
    rng, count = np.random.default_rng(0), int(6 * rate)
    steps = np.arange(count)[:, None]
    parts = [np.ones((count, 6)), -np.ones((count, 6)), np.zeros((count, 6))]
    for period in (2, 4, 7, 25, 62, 124):
        phases = rng.integers(period, size=6) * rng.integers(2)
        parts.append(np.where((steps * 25 / rate + phases) % period < period / 2, 1, -1))
    parts.append(np.where(steps * 25 // rate % 110 == 50, 1, -1) * np.ones(6))
    parts += [rng.choice([-1, 1], (count, 6)), rng.uniform(-1, 1, (count, 6))]
    values = np.vstack(parts) * units.LIMIT
    accel, gyro = values[:, :3] / units.ACCEL_PER_MS2, values[:, 3:] / units.GYRO_PER_RADS
    return Recording(np.arange(len(values)) / rate, accel, gyro)


@each_cpu
@pytest.mark.parametrize("rate", [25, 200])
def test_full_scale_does_not_overflow(cpu, rate):
    """The host computes in 64 bits, so an overflow on the board shows as a difference."""
    model = exercises.small_model(classifier="mlp", budget_bytes=32_768)
    assert set(model.tables["activity.features"][::4]) == set(range(10))
    assert assert_bit_for_bit(cpu, model, at_full_scale(rate)) > 25


@pytest.mark.parametrize("interpreter", ["cpython", "micropython"])
def test_rotating_a_recording_keeps_its_labels(interpreter):
    model = exercises.small_model(classifier="lda")
    recording = in_turn(exercises.of("p1", "p5", "p6"))
    turned = field.rotated(recording, Rotation.random(None, np.random.default_rng(1)))
    before, after = (
        [result[2] for _, result in run_chain(interpreter, model, to_samples(each), each.rate)]
        for each in (recording, turned)
    )
    assert len(before) > 100
    assert len(set(before)) >= 3
    assert np.mean(np.not_equal(before, after)) <= 0.01


def test_nothing_is_allocated_until_a_window_is_complete():
    program = """
import micropython
from anywear_core import tables
from anywear_core.engine import Engine
engine = Engine(tables.load(open("model.bin", "rb")), 52000)
samples = tables.ints(9 * 100)
open("samples.bin", "rb").readinto(samples)
def push():
    micropython.heap_lock()
    engine.push(samples, 100)
    engine.push(samples, 100)
    micropython.heap_unlock()
push()
print((len(engine.results), list(engine.frames[:3])))
"""
    model, samples = load_model(), to_samples(exercises.of("p1")[0])
    files = {"model.bin": model.device_bytes(), "samples.bin": samples.tobytes()}
    ((results, accel),) = run_on("m0", program, model.device_modules(), files)
    assert results == 0
    assert any(accel)
