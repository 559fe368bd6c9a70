"""`train`, `evaluate`, `predict` and `demo`, as a user runs them."""

import csv
import json
import re
from dataclasses import replace

import pytest

from anywear import load_model
from anywear.recordings import write_native
from anywear.recordings.labels.per_sample import constant_labels
from tests import exercises
from tests.boards import relabelled, require_virtual_board
from tests.command_line import anywear
from tests.paths import FIXTURES

AWKWARD = {"abduction": 'say "hi", loudly', "pendulum": "Gehen über 階段", "upright_row": "=1+1"}


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    recordings = [
        replace(r, labels=constant_labels(AWKWARD[exercises.label_of(r)], len(r)))
        for r in exercises.of("p2", "p3", "p4")
    ]
    return exercises.data_folder(tmp_path_factory.mktemp("data"), recordings)


@pytest.fixture(scope="module")
def trained(data, tmp_path_factory):
    path = tmp_path_factory.mktemp("out") / "new folder" / "my.model"
    return path, anywear("train", data, "-o", path, "--budget", "4KB").stdout


def test_train_says_what_the_model_costs_and_how_good_it_is(trained):
    path, printed = trained
    model = load_model(path)
    assert sorted(model.labels) == sorted(AWKWARD.values())
    assert len(model.device_bytes()) <= 4096
    assert re.search(r"KB of flash.*KB of RAM.*% of a Pico", printed)
    assert f"accuracy {100 * model.validation['accuracy']:.1f} %" in printed
    assert "confused" in printed


def test_predict_prints_csv_in_which_labels_stay_text(trained, tmp_path):
    files = [tmp_path / f"a, {number}.csv" for number in range(3)]
    for recording, file in zip(exercises.of("p1"), files, strict=True):
        write_native(replace(recording, labels=None), file)
    rows = list(
        csv.DictReader(anywear("predict", "--model", trained[0], *files).stdout.splitlines())
    )
    assert list(rows[0]) == ["file", "start", "end", "label", "confidence"]
    assert (rows[0]["start"], rows[0]["end"], rows[1]["start"]) == ("0.00", "5.00", "2.48")
    assert all(0 < float(row["confidence"]) <= 1 for row in rows)
    middle = {str(f): [row["label"] for row in rows if row["file"] == str(f)][4] for f in files}
    assert set(middle.values()) == {'say "hi", loudly', "Gehen über 階段", "'=1+1"}


def test_no_control_code_of_a_stored_label_or_a_file_name_reaches_the_terminal(tmp_path):
    model, file = tmp_path / "m", tmp_path / "a\x1b[2Jb.csv"
    relabelled(load_model(FIXTURES / "activity-1.model"), lambda x: f"\x1b[2J{x}").save(model)
    write_native(replace(exercises.of("p1")[0], labels=None), file)
    done = anywear("predict", "--model", model, file)
    assert "\x1b" not in done.stdout + done.stderr
    assert "a\\x1b[2Jb.csv" in done.stdout and ",\\x1b[2J" in done.stdout


def test_evaluate_prints_json_and_writes_a_report(data, tmp_path):
    report = tmp_path / "report.html"
    done = anywear(
        "evaluate", data, "--json", "--folds", 2, "--classifier", "lda", "--report", report
    )
    figures = json.loads(done.stdout)
    assert figures["folds"] == 2
    assert set(figures["field"]["per_class"]) == set(AWKWARD.values())
    assert report.read_text(encoding="utf-8").count("<img") == 4


def test_evaluate_scores_a_given_model(data, trained):
    printed = anywear("evaluate", data, "--model", trained[0], "--seeds", 1).stdout
    assert "The given model on 3 people" in printed
    assert re.search(r"p3 +\d+\.\d %", printed)


def test_train_overwrites_no_recording(data):
    recording = next(data.rglob("*.csv"))
    before = recording.read_bytes()
    assert "is no model" in anywear("train", data, "-o", recording, expect_failure=True).stderr
    assert recording.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train DATA -o OUT --budget lots", "16KB"),
        ("train DATA -o DATA", "is a folder"),
        ("train DATA -o OUT --method levelld", "Did you mean levelled"),
        ("train DATA -o OUT --gestures --mirror", "does not apply to gestures"),
        ("evaluate DATA --gestures --no-mirror --seed 0", "--no-mirror, --seed do not apply"),
        ("evaluate DATA --signs --seeds 1", "--seeds does not apply to signs"),
        ("evaluate DATA --model built-in --gestures --folds 2", "--folds, --gestures do not apply"),
        ("train DATA -o OUT --beside built-in", "--beside does not apply to activities"),
        ("train DATA -o OUT --budget 512", "read as 512 bytes"),
        ("train DATA -o DATA --budget 499", "read as 499 KB"),
        ("train nowhere -o OUT", "nowhere"),
        ("predict --model nothing.model DATA", "does not exist"),
        ("evaluate DATA --report out.csv", ".html"),
    ],
)
def test_mistakes_get_one_message(data, tmp_path, arguments, message):
    words = [{"DATA": data, "OUT": tmp_path / "m"}.get(word, word) for word in arguments.split()]
    done = anywear(*words, expect_failure=True)
    assert message in done.stderr
    assert not done.stdout
    assert not list(tmp_path.iterdir())


def test_the_demo_runs_on_a_users_own_data(data):
    require_virtual_board()
    replay, diary = anywear("demo", data, "--person", "p3", "--speed", 1000).stdout.split("\n\n")
    lines = replay.splitlines()
    assert diary.startswith("The board's diary")
    right, count = map(int, re.search(r"\((\d+) of (\d+) windows", lines[-1]).groups())
    assert count - right == sum(line.endswith("wrong") for line in lines)
    assert right > 0.8 * count > 15
