"""Record, train, flash, stream and predict, as a user does."""

import contextlib
import csv
import json
from dataclasses import replace
from itertools import takewhile

import pytest

from anywear.board import flash, results
from anywear.board.virtual import in_turn
from anywear.chain.field import on_another_sensor
from anywear.model import load_model
from anywear.model.prediction import predict
from anywear.model.training import train_gestures as train
from anywear.recordings import write_native
from anywear.support.errors import AnywearError
from anywear_core import selftest
from tests import arm, boards
from tests.command_line import anywear
from tests.paths import FIXTURES

FIXTURE = FIXTURES / "gestures-1.model"


def routine(order):
    return on_another_sensor(in_turn([arm.perform(label, 9, rest=1) for label in order]), 0)


def test_recorded_gestures_are_streamed_and_predicted_alike(tmp_path):
    data, model, order = tmp_path / "data", tmp_path / "m.model", ["wave", "twist", "twist", "wave"]
    write_native(replace(routine(order), labels=None), tmp_path / "routine.csv")
    with boards.blank_board(arm.still(5), speed=300) as board:
        port = "--port", board.port
        flash(arm.taught(), board.port)
        for label in ("wave", "twist"):
            one_prompt = in_turn([arm.still(1.7), arm.perform(label, rest=0.3), arm.still(4)])
            board.replay(one_prompt.rows(slice(275)))  # countdown, rest and 4 s
            subject = "--person", "ann", "--label", label, "--countdown", 1
            anywear("record", data, "--gestures", "--repetitions", 3, *subject, *port)
        report = anywear("train", data, "--gestures", "-o", model).stdout
        board.replay(routine(order))
        anywear("flash", "--model", model, *port)
        lines = anywear("stream", "--json", "--count", 5, *port).stdout.splitlines()
    assert "twist, wave" in report and "100.0 % spotted once" in report

    streamed = [json.loads(line)["label"] for line in lines]
    assert " ".join(streamed[1:]) in " ".join(order * 2)  # it joins the loop anywhere
    rows = list(
        csv.DictReader(
            anywear("predict", "--model", model, tmp_path / "routine.csv").stdout.splitlines()
        )
    )
    assert [row["label"] for row in rows] == order


def test_gestures_run_beside_activities_on_the_board():
    activities, recording = boards.wrist_model(), routine(arm.FOUR)
    model = train(arm.repetitions(), beside=activities, validate=False)
    expected = predict(model, recording)
    assert [each for each in expected if not each.is_event] == predict(activities, recording)
    with boards.blank_board(recording, speed=300) as board:
        flash(model, board.port)
        with contextlib.closing(results(board.port, restart=True)) as stream:
            heard = list(takewhile(lambda result: result.end < recording.duration, stream))
    events = [result for result in heard if result.is_event]
    assert [event.label for event in events] == list(arm.FOUR) and len(heard) > len(events)
    for event, wanted in zip(events, [each for each in expected if each.is_event], strict=True):
        assert (event.start, event.end) == pytest.approx((wanted.start, wanted.end), abs=0.2)
        assert event.confidence == pytest.approx(wanted.confidence, abs=0.06)


def test_only_an_activity_model_goes_beside():
    with pytest.raises(AnywearError, match="activity model alone"):
        train(arm.repetitions(), beside=arm.taught())


def test_evaluate_gives_figures_for_each_gesture(tmp_path):
    (tmp_path / "ann").mkdir()
    for number, one in enumerate(arm.repetitions()):
        write_native(replace(one, labels=None), tmp_path / "ann" / f"{one.labels[0]}.{number}.csv")
    figures = json.loads(anywear("evaluate", tmp_path, "--gestures", "--json").stdout)
    assert figures["accuracy"] == 1 and list(figures["per_gesture"]) == list(arm.FOUR)
    table = anywear("evaluate", tmp_path, "--gestures", "--method", "wu").stdout
    assert "held-out repetitions" in table and all(f"\n{label} " in table for label in arm.FOUR)


def test_a_model_of_the_first_format_still_works():
    model = load_model(FIXTURE)
    assert selftest.passes(model.tables)
    assert [event.label for event in predict(model, routine(["twist"]))] == ["twist"]
