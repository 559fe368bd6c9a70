from dataclasses import replace

import numpy as np
import pytest

from anywear import Model, evaluate, predict, train
from anywear.chain import field
from anywear.chain.scenes import labelled_scenes
from anywear.model import load_model
from anywear.model.prediction import predict_takes
from anywear.model.training import train_gestures
from anywear.recognisers.activity import RECOGNISER as ONE_BOARD
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Fitted
from anywear.recognisers.units import RECOGNISER
from anywear.recognisers.units.voting import vote
from anywear.recordings import write_native
from anywear.recordings.simultaneous import scenes_of, takes_of
from anywear.support.errors import AnywearError
from anywear.support.feedback import Audience, shown_to
from tests import arm
from tests.command_line import anywear
from tests.limb import ACTIVITIES, Limb, two_units, write_folder

RECIPE = Recipe(classifier="lda", window_seconds=3, jobs=1)
KNOWN = two_units(("ann", "bo"), seconds=12)


@pytest.fixture(scope="module")
def models():
    """Each arrangement's model. The part for one board is common to all, and trained once."""
    alone = train(KNOWN, RECIPE, validate=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ONE_BOARD, "fit", lambda *_: Fitted(alone.tables, alone.validation["model"]))
        patch.setattr("anywear.recognisers.units.examples._MAX_COPIES", 3)
        names = ("fixed", "interchangeable", "vote", "scheme-2", "scheme-3")
        made = {name: train(KNOWN, replace(RECIPE, units=name), validate=False) for name in names}
        return made | {"": alone}


def predict_units(model, take):
    return RECOGNISER.predict(model.tables, take).smoothed


def stranger(label):
    """Wrist, then ankle, under the field protocol."""
    units = [each for each in two_units(("ann", "bo", "cy"), seconds=8) if each.person == "cy"]
    rng = np.random.default_rng(0)
    return [field.in_the_field(each, rng) for each in units if each.take == label]


def test_units_of_other_rates_starts_and_gaps_share_one_clock():
    fast, slow = Limb().recording(10, 100, label="walk"), Limb().recording(10, 50)
    fast = fast.rows(np.flatnonzero((fast.time < 4) | (fast.time > 6)))
    found = list(scenes_of([slow.rows(slice(50, None)), fast]))
    spans = [(scene[0].time[0], scene[0].time[-1]) for scene in found]
    assert np.allclose(spans, [(1, 4), (6, 10)], atol=0.04)
    for first, second in found:
        assert (first.time == second.time).all() and first.rate == pytest.approx(50)
        assert np.allclose(first.gyro, second.gyro, atol=0.02)
        assert set(first.labels) == {"walk"}


def test_a_take_that_lacks_a_unit_is_counted_and_a_doubled_unit_refused():
    takes, incomplete = takes_of(KNOWN[1:], ("ankle", "wrist"))
    assert (len(takes), incomplete) == (7, 1)
    with pytest.raises(AnywearError, match="same position"):
        takes_of([*KNOWN, replace(KNOWN[0])], ("ankle", "wrist"))


def test_units_without_a_shared_clock_are_refused():
    late = [replace(r, time=r.time + 100) if r.position == "wrist" else r for r in KNOWN]
    with pytest.raises(AnywearError, match="share a clock"):
        labelled_scenes(late, ("ankle", "wrist"), True, 3)


@pytest.mark.parametrize("label", ACTIVITIES)
def test_units_together_tell_what_no_one_unit_can(models, label):
    take = stranger(label)
    assert {each.label for each in predict_units(models["fixed"], take)} == {label}
    nameless = [replace(unit, position="") for unit in take]
    for order, positions in ((1, ("wrist", "ankle")), (-1, ("ankle", "wrist"))):
        found = predict_units(models["interchangeable"], nameless[::order])
        assert {(each.label, each.positions) for each in found} == {(label, positions)}


@pytest.mark.parametrize("scheme", ["scheme-2", "scheme-3"])
def test_a_single_unit_is_located(models, scheme):
    for unit in stranger("running"):
        found = predict_units(models[scheme], [replace(unit, position="")])
        assert {each.positions for each in found} == {(unit.position,)}
        assert {each.label for each in found} <= {
            "running",
            "waving" if unit.position == "wrist" else "cycling",
        }


def test_a_fixed_model_names_the_units_that_it_needs(models):
    wrist, ankle = stranger("rowing")
    with pytest.raises(AnywearError, match="ankle, wrist"):
        predict_units(models["fixed"], [wrist, replace(ankle, position="hip")])


def test_the_file_keeps_the_units_and_the_board_is_spared_them(models, tmp_path):
    models["interchangeable"].save(tmp_path / "m")
    loaded, take = load_model(tmp_path / "m"), stranger("waving")
    assert predict_units(loaded, take) == predict_units(models["interchangeable"], take)
    assert loaded.device_bytes() == models[""].device_bytes()


@pytest.mark.parametrize(
    "damage",
    [{"joint": b"\0" * 8}, {"features": b"\0\xff\0\0"}, {"arrangement": b"x"}, {"labels": b"a"}],
)
def test_tables_that_do_not_fit_are_refused(models, damage):
    with pytest.raises(ValueError):
        Model(models["fixed"].tables | {f"units.{name}": table for name, table in damage.items()})


def test_a_lone_unit_is_labelled_as_by_one_board(models, caplog):
    take, lone = stranger("waving"), stranger("rowing")[0]
    with shown_to(Audience()):
        (_, together), (_, alone) = predict_takes(models["interchangeable"], [*take, lone])
    assert (together[0].label, together[0].positions) == ("waving", ("wrist", "ankle"))
    assert alone == predict(models[""], lone) and "as by one board" in caplog.text


def test_only_an_order_free_arrangement_survives_interchanging(monkeypatch):
    monkeypatch.setattr("anywear.recognisers.units.examples._MAX_COPIES", 3)
    fixed, free = (
        evaluate(KNOWN, replace(RECIPE, units=name), seeds=2)
        for name in ("fixed", "interchangeable")
    )
    swapped = free["interchanged"]
    assert min(fixed["accuracy"], swapped["accuracy"], swapped["position_accuracy"]) > 0.95
    assert fixed["interchanged"]["accuracy"] < 0.85 > fixed["one_board"]["accuracy"]


def test_predict_votes_as_boards_would(models):
    take = stranger("waving")
    ((_, found),) = predict_takes(models["vote"], take)
    each_board = zip(*(predict(models[""], unit) for unit in take), strict=True)
    assert [(each.label, each.confidence) for each in found] == list(map(vote, each_board))


def test_a_vote_is_scored_with_the_classifier_that_was_asked_for():
    figures = evaluate(KNOWN, replace(RECIPE, units="vote", classifier="tree"), seeds=1)
    assert figures["classifiers"] == ["tree", "tree"]


def test_gestures_beside_a_model_of_units_are_still_reported(models):
    model = train_gestures(arm.repetitions(), beside=models["scheme-3"], validate=False)
    ((_, found),) = predict_takes(model, [arm.perform("twist", 9, rest=2)])
    assert [each.label for each in found if each.is_event] == ["twist"]
    assert any(each.positions for each in found if not each.is_event)


def test_recordings_without_positions_are_refused():
    with pytest.raises(AnywearError, match="@POSITION"):
        train([replace(each, position="") for each in KNOWN], replace(RECIPE, units="fixed"))


def test_train_and_predict_from_a_data_folder(tmp_path):
    data, model = write_folder(tmp_path / "data", KNOWN), tmp_path / "model"
    options = "--units interchangeable --classifier lda --window 3 --no-validate"
    anywear("train", data, "-o", model, *options.split())
    files = [tmp_path / f"new.@{name}.csv" for name in "ab"]
    for unit, file in zip(stranger("cycling"), files, strict=True):
        write_native(unit, file)
    rows = anywear("predict", "--model", model, *files[::-1]).stdout.splitlines()[1:]
    assert {(row.split(",")[3], row.split(",")[5]) for row in rows} == {("cycling", "ankle+wrist")}
