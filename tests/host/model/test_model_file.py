import contextlib
import json
import pickle
from array import array

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear import AnywearError, Model, load_model, predict
from anywear.model import BUILT_IN_PATH, checks
from anywear_core import selftest
from tests import exercises
from tests.boards import relabelled
from tests.paths import FIXTURES

FIXTURE = FIXTURES / "activity-1.model"
CONTENT = BUILT_IN_PATH.read_bytes()


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("models") / "some.model"


def test_a_version_1_model_opens_whole_and_computes_what_it_did():
    model = load_model(FIXTURE)
    assert model.labels == list(exercises.DISTINCT)
    assert model.validation["held_out"] == "people"
    assert selftest.passes(model.tables)
    for recording in exercises.of("p1"):
        labels = [each.label for each in predict(model, recording)]
        assert np.mean(np.equal(labels, exercises.label_of(recording))) > 0.8


@pytest.mark.parametrize("accel_only", [False, True])
def test_the_built_in_models_are_current(accel_only):
    model = load_model(accel_only=accel_only)
    assert model.axes == (3 if accel_only else 6)
    assert set(model.labels) == {
        "still", "walking", "running", "stairs_up", "stairs_down", "cycling", "rowing", "jumping",
        "other",
    }  # fmt: skip
    assert selftest.passes(model.tables)


@given(st.text(st.characters(codec="utf-8", exclude_characters="\n"), max_size=15))
def test_any_label_survives_saving(path, text):
    model = relabelled(load_model(FIXTURE), lambda label: text + label)
    model.save(path)
    assert load_model(path).tables == model.tables


@given(st.integers(0, len(CONTENT) - 3), st.integers(0, 255), st.booleans())
def test_damage_is_refused_or_harmless(path, at, byte, is_cut):
    path.write_bytes(CONTENT[:at] + (b"" if is_cut else bytes([byte]) + CONTENT[at + 1 :]))
    try:
        model = load_model(path)
    except AnywearError as error:
        assert str(path) in str(error)
    else:
        assert model.tables == load_model().tables


@given(st.data())
def test_tables_that_pass_the_checks_stay_within_their_buffers(data):
    """Anyone can compute a checksum. CPython, unlike the kernels, checks every index."""
    tables = dict(load_model(FIXTURE).tables)
    name = data.draw(st.sampled_from(sorted(tables)))
    table, is_ints = list(tables[name]), isinstance(tables[name], array)
    at = data.draw(st.integers(0, min(len(table) - 1, 12)))
    table[at : at + 1] = data.draw(st.lists(st.integers(-200 * is_ints, 255), max_size=2))
    tables[name] = array("i", table) if is_ints else bytes(table)
    with contextlib.suppress(ValueError, LookupError):
        checks._check_structure(tables)
        try:
            assert selftest.answer(tables) >= 0
        except (ValueError, LookupError) as error:
            pytest.fail(f"{name} passed the checks, and then: {error!r}")


def with_item(table, index, value):
    return array("i", [*table[:index], value, *table[index + 1 :]])


@pytest.mark.parametrize(
    "damage",
    [
        lambda tables: {"activity.window": with_item(tables["activity.window"], 0, 600)},
        lambda tables: {"activity.window": with_item(tables["activity.window"], 1, 0)},
        lambda tables: {"activity.layout": with_item(tables["activity.layout"], 2, 10**8)},
        lambda tables: {"activity.weights": bytes(len(tables["activity.weights"]))},
        lambda tables: {"activity.scaling": bytes(len(tables["activity.scaling"]))},
        lambda _: {"activity.transform": b"transforms.nothing"},
        lambda _: {"recognisers": b"activity activity"},
        lambda _: {"gestures.labels": b"stray"},
        lambda _: load_model(FIXTURES / "gestures-1.model").tables,  # it disowns the activities
    ],
)
def test_no_model_holds_tables_that_were_not_checked(damage):
    model = load_model(FIXTURE)
    changes = damage(model.tables)
    with pytest.raises(AnywearError, match="is damaged"):
        Model(model.tables | changes)
    model.tables.update(changes)
    with pytest.raises(AnywearError, match="is damaged"):
        predict(model, exercises.of("p1")[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not an anywear model"),
        (b"time,ax,ay,az\n", "not an anywear model"),
        (pickle.dumps(print), "not an anywear model"),
        (b"[" * 100_000, "not an anywear model"),
        (CONTENT[:500], "cut short"),
        (json.dumps(json.loads(CONTENT) | {"version": 2}).encode(), "Upgrade anywear"),
        (json.dumps(json.loads(CONTENT) | {"labels": []}).encode(), "checksum"),
        (bytes(17 << 20), "larger than 16 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(path, content, message):
    path.write_bytes(content)
    with pytest.raises(AnywearError, match=message):
        load_model(path)
