"""`--same-wearing`: postures in a model of one's own."""

import json

import pytest

from anywear import AnywearError, predict, train
from anywear.recordings.native import write_native
from tests.command_line import in_process
from tests.wearer import lessons, model_of_postures, recipe, said, scene


@pytest.mark.parametrize("strapped", range(2))
def test_a_walk_tells_sitting_from_standing_any_way_round(strapped):
    acts = [(label, 25, strapped) for label in ("walking", "sitting", "standing")]
    windows = predict(model_of_postures(), scene(*acts))
    assert said(windows, "label", 0, 25) == {"walking"}  # from before it knew the wearing
    assert not said(windows, "label", 30, 50) & {"standing", "walking"}  # it may pass for lying
    assert said(windows, "label", 55, 75) == {"standing"}


def test_evaluate_reports_both_protocols(tmp_path):
    for each in lessons():
        (tmp_path / each.person).mkdir(exist_ok=True)
        write_native(each, tmp_path / each.person / f"{next(each.spans())[0]}.csv")
    options = "--same-wearing", "--classifier", "lda", "--budget", "4KB", "--jobs", 1
    done = in_process("evaluate", tmp_path, "--json", *options)
    assert not done.returncode, done.stderr
    figures = json.loads(done.stdout)
    before, after = figures["field"], figures["after_a_walk"]
    assert figures["accuracy"] == before["accuracy"] < after["accuracy"] - 0.05
    assert after["windows"] < before["windows"]  # the walk itself is not scored


def test_it_names_whoever_did_not_walk():
    taught = [r for r in lessons() if (r.person, next(r.spans())[0]) != ("p3", "walking")]
    with pytest.raises(AnywearError, match="none of p3 at right_leg"):
        train(taught, recipe())
