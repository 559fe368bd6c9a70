import base64
import json
import re
from dataclasses import replace
from functools import cache
from itertools import compress
from xml.etree import ElementTree

import numpy as np
import pytest
from sklearn import metrics

from anywear import Recipe, evaluate
from anywear.evaluation import text
from anywear.evaluation.metrics import label_figures
from anywear.evaluation.report import page
from anywear.model.training import evaluate_model
from anywear.recordings.folds import in_blocks, items_of, make_folds
from anywear.recordings.labels.per_sample import constant_labels
from tests import exercises
from tests.boards import relabelled

QUICK = Recipe(budget_bytes=3000, classifier="lda", jobs=1)
HOSTILE = '<script>alert("$x^$")</script> 走る'


@cache
def three_people():
    recordings = [
        replace(r, labels=constant_labels(HOSTILE, len(r))) if r.labels[0] == "pendulum" else r
        for r in exercises.of("p1", "p2", "p3", position=None)
    ]
    return evaluate(recordings, QUICK, slides_cm=(0, 20))


def test_each_person_is_left_out_once_under_three_seeds():
    figures = json.loads(json.dumps(three_people()))
    assert (figures["held_out"], figures["folds"]) == ("people", 3)
    for protocol in ("field", "as_recorded"):
        assert set(figures[protocol]["per_person"]) == {"p1", "p2", "p3"}
        assert set(figures[protocol]["per_position"]) == {"left_wrist", "right_wrist"}
        assert figures[protocol]["accuracy"] > 0.85
    assert len(figures["field"]["per_seed"]) == 3
    assert figures["accuracy"] == pytest.approx(np.mean(figures["field"]["per_seed"]), abs=1e-3)
    assert figures["field"]["windows"] == figures["as_recorded"]["windows"]


def test_labels_that_say_nothing_about_a_stranger_score_badly():
    """Each person has the labels in another order, so only a leak could score."""
    names = np.array(exercises.DISTINCT)
    recordings = [
        replace(
            r, labels=constant_labels(str(np.roll(names, shift)[names == r.labels[0]][0]), len(r))
        )
        for shift, person in enumerate(("p1", "p2", "p3"))
        for r in exercises.of(person)
    ]
    assert evaluate(recordings, QUICK, seeds=1)["accuracy"] < 0.15


def test_processes_give_the_same_figures():
    recordings = exercises.of(*(f"p{number}" for number in range(1, 9)), position=None)
    alone, together = (evaluate(recordings, replace(QUICK, jobs=n), 2, 1) for n in (1, 2))
    assert alone["folds"] == 2
    assert alone["accuracy"] == pytest.approx(together["accuracy"], abs=0.005)


def test_one_person_is_split_by_recording_where_that_is_possible():
    recordings = exercises.of("p1", position=None)
    scheme, folds = make_folds(items_of(recordings), None)
    assert scheme == "takes"
    for fold in set(folds):
        held_out = compress(recordings, folds == fold)
        assert {exercises.label_of(each) for each in held_out} == set(exercises.DISTINCT)


def test_time_blocks_share_no_sample():
    recordings = exercises.of("p1")
    samples = [(block.source, at) for block in in_blocks(recordings, 4, 5) for at in block.time]
    assert len(samples) == len(set(samples)) == sum(map(len, recordings))
    figures = evaluate(recordings, QUICK, seeds=1)
    assert (figures["held_out"], figures["folds"]) == ("time blocks", 4)
    assert "do not show how it does on another day" in text.brief(figures)


def test_the_figures_are_those_of_scikit_learn():
    rng, labels = np.random.default_rng(0), np.array(["a", "b", "c", "unknown"])
    truth = labels[rng.choice(3, 500, p=[0.6, 0.3, 0.1])]
    given = np.where(rng.uniform(size=500) < 0.5, truth, rng.choice(labels, 500))
    figures = label_figures(truth, given, truth == given, np.zeros(500))
    known = {"labels": labels[:3], "average": "macro"}
    expected = (
        metrics.accuracy_score(truth, given),
        metrics.f1_score(truth, given, **known),
        metrics.recall_score(truth, given, **known),
    )
    found = [figures[key] for key in ("accuracy", "macro_f1", "mean_recall")]
    assert found == pytest.approx(expected, abs=1e-4)


def test_unknown_is_wrong_even_where_a_stored_model_has_a_class_of_that_name():
    model = relabelled(
        exercises.small_model(classifier="lda"), lambda label: label.replace("pendulum", "unknown")
    )
    swinging = exercises.of("p1", labels=("pendulum",))
    named = [replace(each, labels=constant_labels("unknown", len(each))) for each in swinging]
    field = evaluate_model(model, named, seeds=1)["field"]
    assert field["unknown_share"] > 0.9
    assert field["accuracy"] == field["mean_recall"] == field["smoothed"]["accuracy"] == 0


def test_mistakes_say_where_they_are():
    figures = three_people()
    assert figures["mistakes"]
    for each in figures["mistakes"]:
        assert figures["field"]["confusion"][each["truth"]][each["given"]] > 0
        assert each["end"] - each["start"] == pytest.approx(5) and each["file"]


def test_the_report_stands_alone_and_keeps_labels_as_text():
    html = page(three_people(), "<b>data</b>")
    assert "<script" not in html
    assert "<b>" not in html
    assert "&lt;script&gt;" in html
    sources = re.findall(r'(?:src|href)="([^"]*)"', html)
    assert len(sources) == 4
    images = [base64.b64decode(each.removeprefix("data:image/svg+xml;base64,")) for each in sources]
    drawn = list(ElementTree.fromstring(images[0]).itertext())
    assert any(line.startswith('<script>alert("$x^$")') for line in drawn)
