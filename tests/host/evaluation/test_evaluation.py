import base64
import json
import re
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from sklearn import metrics

from anywear import Recipe, evaluate
from anywear.evaluation import text
from anywear.evaluation.report import page
from anywear.evaluation.scoring import Condition, Run
from anywear.evaluation.summary import summarise
from anywear.recordings.folds import make_folds
from anywear.recordings.labels.per_sample import constant_labels
from anywear_core.units import ONE
from tests import exercises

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
    folds = make_folds(exercises.of("p1", position=None), None, 5)
    assert folds.scheme == "recordings"
    for fold in folds.numbers:
        held_out = [
            r for r, f in zip(folds.recordings, folds.held_out_in, strict=True) if f == fold
        ]
        assert {exercises.label_of(each) for each in held_out} == set(exercises.DISTINCT)


def test_time_blocks_share_no_sample():
    recordings = exercises.of("p1")
    folds = make_folds(recordings, None, 5)
    assert (folds.scheme, len(folds.numbers)) == ("time blocks", 4)
    samples = [(block.source, moment) for block in folds.recordings for moment in block.time]
    assert len(samples) == len(set(samples)) == sum(map(len, recordings))
    assert "do not show how it does on another day" in text.brief(
        evaluate(recordings, QUICK, seeds=1)
    )


def test_the_figures_are_those_of_scikit_learn_and_unknown_is_wrong():
    rng, labels = np.random.default_rng(0), np.array(["a", "b", "c", "unknown"], object)
    truth = rng.choice(3, 500, p=[0.6, 0.3, 0.1])
    probabilities = rng.dirichlet([1] * 4, 500) + 0.3 * np.eye(4)[truth]
    probabilities = (ONE * probabilities / 1.3).astype(np.int32)
    run = Run(Condition(), "p", "", labels[truth], labels, probabilities, probabilities)
    figures, given = summarise([run], 2.5), probabilities.argmax(axis=1)
    known = {"labels": [0, 1, 2], "average": "macro"}
    assert figures["accuracy"] == pytest.approx(metrics.accuracy_score(truth, given), abs=1e-4)
    assert figures["macro_f1"] == pytest.approx(metrics.f1_score(truth, given, **known), abs=1e-4)
    assert figures["mean_recall"] == pytest.approx(
        metrics.recall_score(truth, given, **known), abs=1e-4
    )
    assert figures["unknown_share"] == pytest.approx(np.mean(given == 3)) != 0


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
