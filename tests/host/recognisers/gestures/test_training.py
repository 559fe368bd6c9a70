from array import array
from dataclasses import replace

import numpy as np
import pytest

from anywear.board.virtual import in_turn
from anywear.model import Model
from anywear.model.prediction import predict
from anywear.model.training import train_gestures as train
from anywear.recognisers.gestures import alignment, limits
from anywear.recognisers.gestures.fitting import fit
from anywear.recognisers.gestures.lessons import lessons_in
from anywear.recognisers.gestures.methods import METHODS
from anywear.recognisers.gestures.templates import series_of
from anywear.support.errors import AnywearError
from tests import arm


def trained(recordings, method=None, **options):
    warnings = []
    model = train(recordings, method, warn=warnings.append, **{"validate": False} | options)
    return model, " ".join(warnings)


def templates_of(recordings, method):
    return fit(lessons_in(recordings), METHODS[method])[1]


def sip(seed, vigour=0.5):
    """Up, then anything at all, then down."""
    rng = np.random.default_rng(seed)
    rates, phases = rng.uniform(15, 40, 3), rng.uniform(0, 6, 3)

    def angles(u):
        x, y, z = vigour * np.sin(np.outer(rates, u) + phases[:, None]) * arm.bump(u, 0.3, 0.7)
        return x, y - 1.9 * arm.held(u), z

    return arm.perform("sip", seed, shape=(4, angles))


def test_distinct_gestures_train_without_a_warning_and_always_alike():
    model, warnings = trained(arm.repetitions())
    assert model.labels == list(arm.FOUR) and not warnings
    assert model.device_bytes() == arm.taught().device_bytes()


def test_gestures_too_alike_are_named():
    twins = [arm.named(arm.perform("wave", seed), "hello") for seed in (4, 5, 6)]
    _, warnings = trained(arm.repetitions() + twins)
    assert "'hello' and 'wave' are too alike" in warnings and warnings.count("alike") == 1


def test_labelled_spans_teach_as_files_do():
    parts = [part for one in arm.repetitions(rest=0.2) for part in (one, arm.still(1))]
    model, _ = trained([in_turn(parts)], validate=True)
    assert [event.label for event in predict(model, arm.perform("wave", 9))] == ["wave"]
    figures = model.validation["gestures"]
    assert (figures["held_out"], figures["repetitions"], figures["accuracy"]) == (
        "repetition",
        12,
        1,
    )


def test_validation_holds_out_what_it_scores():
    """Each person means something else by the two labels, which only cheating could know."""
    swapped = {"twist": "wave", "wave": "twist"}
    own = arm.repetitions(tuple(swapped))
    other = [replace(arm.named(r, swapped[r.labels[0]]), person="bob") for r in own]
    figures = trained(own + other, validate=True)[0].validation["gestures"]
    assert (figures["held_out"], figures["accuracy"], figures["false_events"]) == ("person", 0, 12)


def test_background_that_resembles_a_gesture_tightens_its_limit():
    smaller = (1.6, lambda u: (0 * u, -0.75 * arm.bump(u), 0 * u))
    decoys = [arm.named(arm.perform("raise", seed, shape=smaller), "") for seed in range(6)]
    assert predict(arm.taught(("raise",)), decoys[0])
    model, _ = trained(arm.repetitions(("raise",)) + decoys[1:])
    assert not predict(model, decoys[0]) and predict(model, arm.perform("raise", 9))


def test_labels_and_repetitions_that_hold_no_gesture_are_left_out():
    endless = arm.perform("wave", speed=0.4)
    extras = [
        arm.still(3, "seated"),
        arm.still(3, "twist"),
        arm.named(in_turn([endless] * 3), "jog"),
    ]
    model, warnings = trained(arm.repetitions() + extras)
    assert model.labels == list(arm.FOUR)
    assert "'seated' is taken for background" in warnings and "more than 12 s" in warnings
    assert "'twist' at 0.0 s of the recording is left out" in warnings


def test_two_repetitions_get_a_warning():
    assert "only two repetitions" in trained(arm.repetitions(count=2), validate=True)[1]


@pytest.mark.parametrize(
    ("recordings", "options", "message"),
    [
        (lambda: arm.repetitions(count=1), {}, "only one repetition"),
        (lambda: [arm.still(3, "rest")] * 3, {}, "no gesture to learn"),
        (lambda: [replace(arm.perform("wave"), labels=None)], {}, "no gesture to learn"),
        (lambda: [replace(arm.perform("wave"), gyro=None)], {}, "no gyroscope"),
        (lambda: [arm.named(arm.perform("wave"), "a\nb")] * 3, {}, "one line"),
        (lambda: [arm.named(arm.perform("twist"), f"g{i}") for i in range(65)], {}, "at most 64"),
        (arm.repetitions, {"method": "svd"}, "Choose from invariant"),
        (arm.repetitions, {"budget_bytes": 600}, "Raise --budget"),
    ],
)
def test_bad_input_gets_one_clear_message(recordings, options, message):
    with pytest.raises(AnywearError, match=message):
        trained(recordings(), **options)


def test_second_templates_are_added_as_far_as_the_budget_allows():
    counts = []
    for budget in (2400, 3400, 8000):
        model, _ = trained(arm.repetitions(), budget_bytes=budget)
        assert len(model.device_bytes()) <= budget
        counts.append(model.validation["gestures"]["templates"])
    assert counts[0] == 4 < counts[1] < counts[2] == 8


def test_wu_takes_the_medoid_as_it_is():
    sizes = (1.0, 1.5, 2.4)
    shapes = [(1.6, lambda u, size=size: (0 * u, -size * arm.bump(u), 0 * u)) for size in sizes]
    lessons = lessons_in([arm.perform("raise", shape=shape) for shape in shapes])
    (template,) = fit(lessons, METHODS["wu"])[1]
    assert np.array_equal(template.points, series_of(lessons[1], *lessons[1].spans, METHODS["wu"]))


def test_wu_margin_lies_between_the_two_tails():
    own, foreign = [0.1] * 38 + [0.2, 0.4], [0.6, 0.8] + [2.0] * 38
    assert limits.margin(own, foreign) == pytest.approx((0.3 + 0.7) / 2)


def test_wu_second_stage_tells_a_movement_from_its_reverse():
    recordings = arm.repetitions(("lift", "lower", "wave"), count=5)
    stages = [template.second_stage for template in templates_of(recordings, "wu")]
    assert stages[0] * stages[1] == -1 and stages[2] == 0
    model, warnings = trained(recordings, "wu")
    assert not warnings
    for recording in recordings[:10]:
        assert [event.label for event in predict(model, recording)] == [recording.labels[0]]


@pytest.mark.parametrize("method", ["invariant", "wu"])
def test_wildcards_cover_the_stretch_in_which_repetitions_disagree(method):
    sips = [sip(seed, vigour=0.9) for seed in range(6)]
    for template in templates_of(sips, method):
        places = np.flatnonzero(template.wild) / len(template.wild)
        assert len(places) >= 4 and places.min() > 0.25
        assert places.max() < 0.75 or method == "wu"  # a summed angle never forgets the stretch
    assert not any(t.wild.any() for t in templates_of(sips, f"{method}-plain"))
    assert not any(t.wild.any() for t in templates_of(arm.repetitions(), method))


def test_wildcards_make_a_gesture_with_a_free_middle_match_better():
    def confidence(method):
        model, _ = trained([sip(seed, 0.9) for seed in range(6)], method)
        return sum(e.confidence for seed in range(6, 12) for e in predict(model, sip(seed, 0.9)))

    assert confidence("invariant") > confidence("invariant-plain") + 0.3


def test_averaging_warps_before_it_averages():
    early, late = (arm.bump(np.linspace(0, 1, 30), at, at + 0.3)[:, None] for at in (0.1, 0.6))
    assert alignment.average([early, late], early, warp_cost=0).max() > 0.95


@pytest.mark.parametrize(
    ("table", "index", "value"),
    [
        *[("settings", index, 9999) for index in range(5)],
        *[("rows", index, -2) for index in range(7)],
        ("rows", 0, 5),
        ("rows", 1, 4),
        ("points", 0, 256),
    ],
)
def test_tables_that_would_overrun_a_kernel_are_refused(table, index, value):
    damaged = array("i", arm.taught().tables[f"gestures.{table}"])
    damaged[index] = value
    with pytest.raises(ValueError, match="gestures'"):
        Model(arm.taught().tables | {f"gestures.{table}": damaged})
