"""What every recogniser promises. A new one needs only an entry in `CASES`."""

from dataclasses import fields, replace
from functools import cache

import numpy as np
import pytest

from anywear import AnywearError, Model, Recipe, evaluate, load_model
from anywear.evaluation import report, text
from anywear.evaluation.metrics import summarise
from anywear.evaluation.scoring import Condition, score
from anywear.recognisers import all_recognisers, recogniser_for
from anywear.recordings.folds import make_folds
from anywear.recordings.labels.per_sample import constant_labels
from anywear_tools.bench.signs import made_up_signs
from tests import arm
from tests.limb import two_units

QUICK = Recipe(budget_bytes=3000, classifier="lda", window_seconds=2, jobs=1)
CASES = {
    "activities": (lambda: two_units(("ann", "bo"), seconds=8)[::2], QUICK),
    "units": (lambda: two_units(("ann", "bo"), seconds=8), replace(QUICK, units="fixed")),
    "gestures": (arm.repetitions, Recipe(recogniser="gestures", budget_bytes=4000)),
    "signs": (lambda: made_up_signs(3, 6, 3, 200), Recipe(recogniser="signs", budget_bytes=3000)),
}
TRAINED = [name for name, each in all_recognisers().items() if each.options]

pytestmark = pytest.mark.parametrize("name", TRAINED)


@cache
def fold_of(name):
    """The recogniser, a model of all but one fold, its facts, and that fold's trials."""
    make, recipe = CASES[name]
    recogniser = recogniser_for(recipe)
    examples = recogniser.examples(make(), recipe)
    _, folds = make_folds(examples.items, None)
    fitted = recogniser.fit(examples.lesson(folds != 0), recipe)
    return recogniser, Model.of(fitted.tables), fitted.facts, examples.trials(folds == 0)


def test_it_fits_its_budget_in_silence_and_survives_saving(name, tmp_path, capsys):
    recogniser, model, facts, _ = fold_of(name)
    assert recogniser.name == name and recogniser in model.parts
    assert capsys.readouterr().out == ""
    assert len(model.device_bytes()) == model.cost.flash_bytes <= CASES[name][1].budget_bytes
    assert all(line.endswith(".") for line in recogniser.describe(model.tables, facts))
    model.save(tmp_path / "model")
    assert load_model(tmp_path / "model").tables == model.tables


def test_it_recognises_what_was_held_out_without_seeing_its_labels(name):
    recogniser, model, _, trials = fold_of(name)
    assert summarise(score(recogniser, model.tables, trials, [Condition()]))["accuracy"] >= 0.45
    take = trials[0].take
    misled = [replace(unit, labels=constant_labels("wrong", len(unit))) for unit in take]
    found = recogniser.predict(model.tables, take).plain
    assert found and found == recogniser.predict(model.tables, misled).plain
    assert all(each.start < each.end and 0 <= each.confidence <= 1 for each in found)
    assert {each.is_event for each in found} == {recogniser.gives_events}


def test_a_lost_or_emptied_table_is_refused(name):
    recogniser, model, _, _ = fold_of(name)
    for table in set(recogniser.owned(model.tables)):
        without = {key: own for key, own in model.tables.items() if key != table}
        for tables in (without, without | {table: model.tables[table][:0]}):
            with pytest.raises(AnywearError, match="is damaged"):
                Model(tables)


@pytest.mark.parametrize("label", ["unknown", "a\x1b[2Jb", "two\nlines", "x" * 97])
def test_a_label_that_would_mislead_is_refused(name, label):
    make, recipe = CASES[name]
    recordings = make()
    first = recordings[0].labels[0]
    renamed = [arm.named(each, label) if each.labels[0] == first else each for each in recordings]
    with pytest.raises(AnywearError, match="Rename it"):
        recogniser_for(recipe).examples(renamed, recipe)


def test_an_option_is_obeyed_or_refused_even_at_its_default(name):
    recogniser, recipe = fold_of(name)[0], CASES[name][1]
    common = {"jobs", "given", "recogniser", "units"}
    for option in {each.name for each in fields(Recipe)} - recogniser.options - common:
        with pytest.raises(AnywearError, match=f"does not apply to {name}"):
            recogniser_for(replace(recipe, given=frozenset({option})))


def test_evaluating_obeys_the_budget(name):
    make, recipe = CASES[name]
    with pytest.raises(AnywearError, match="Raise --budget"):
        evaluate(make(), replace(recipe, budget_bytes=100), seeds=1)


def test_it_has_the_one_text_and_report(name):
    make, recipe = CASES[name]
    figures = evaluate(make(), recipe, folds=2, seeds=1)
    assert figures["folds"] == 2 and len(figures["field"]["per_seed"]) == 1
    assert np.isclose(figures["accuracy"], figures["field"]["accuracy"])
    printed, page = text.full(figures), report.page(figures, name)
    assert all(label in printed and label in page for label in figures["field"]["per_class"])
