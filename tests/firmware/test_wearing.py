"""What a walk teaches, from the unchanged firmware to everything that shows it."""

import csv
import io
import json

import pytest
from rich.console import Console

from anywear import count, load_model, predict
from anywear.board import flash
from anywear.board.link.repl import Repl
from anywear.board.virtual import in_turn
from anywear.cli.views.results import Summary, print_json
from anywear.recordings.native import write_native
from tests import boards
from tests.command_line import in_process
from tests.wearer import said, scene, squats

ACTS = ("walking", 30), ("sitting", 30), ("walking", 30, 1), ("standing", 30, 1)


@pytest.fixture(scope="module")
def morning():
    """After sitting, the wearer straps the board on another way round."""
    return in_turn([scene(*ACTS), squats(8), scene(("standing", 20))])


@pytest.fixture(scope="module")
def board(morning):
    with boards.blank_board(morning, speed=200) as board:
        flash(load_model(), board.port)
        yield board


@pytest.fixture(scope="module")
def results(board):
    return boards.listen(board, 155).results


def wearings(results, start, end):
    return [each.wearing for each in results if start <= each.start and each.end <= end]


def test_walk_sit_restrap_walk_stand(results, morning):
    def postures(start, end):
        return {each.posture for each in wearings(results, start, end)}

    assert postures(0, 30) == postures(60, 90) == {""}
    assert postures(31, 60) == {"resting"}
    assert postures(91, 120) == {"standing"}
    assert "standing" not in postures(0, 90) and "resting" not in postures(60, 120)
    assert said(results, "label", 35, 60) == said(results, "label", 95, 120) == {"still"}
    places = wearings(results, 16, 60) + wearings(results, 76, 120)
    assert {each.worn_at for each in places} == {"thigh"}
    last, totals = results[-1].wearing, count(load_model(), morning)
    assert last.steps == pytest.approx(totals.steps, abs=3)
    assert last.steps == pytest.approx(93, abs=4)  # a minute of this walk
    assert last.repetitions == totals.repetitions == pytest.approx(8, abs=1)


def test_the_stream_shows_it(results, capsys):
    def shown(result):
        summary, console = Summary(), Console(file=io.StringIO(), width=100)
        summary.add(result)
        console.print(summary.render())
        return console.file.getvalue()

    sitting = next(each for each in results if each.start > 45)
    assert "still, resting" in shown(sitting)
    assert f"{sitting.wearing.steps} steps; worn on the thigh" in shown(sitting)
    in_a_set = max(results, key=lambda each: each.wearing.in_set)
    assert f" × {results[-1].wearing.repetitions}" in shown(in_a_set)
    print_json(sitting)
    line = json.loads(capsys.readouterr().out)
    assert (line["label"], line["worn_at"], line["posture"]) == ("still", "thigh", "resting")


def test_a_makers_own_program_gets_it(board, results):
    board.press_reset()
    with Repl(board.port) as repl:
        repl.run(
            "from anywear_device.tracker import Tracker\n"
            "def watch():\n"
            "    tracker, seen = Tracker(), set()\n"
            "    while tracker.wait().end_ms < 100_000:\n"
            "        seen.add(tracker.wearing.posture)\n"
            "    return sorted(seen), tracker.wearing.steps\n"
        )
        postures, steps = repl.call("watch")
    assert "resting" in postures and steps > 40


def test_the_commands_give_it_for_a_file(morning, tmp_path):
    write_native(morning, path := tmp_path / "morning.csv")
    rows = list(csv.DictReader(in_process("predict", "--details", path).stdout.splitlines()))
    assert list(rows[0]) == ["file", "start", "end", "label", "confidence", "worn_at", "posture"]
    assert [(row["worn_at"], row["posture"]) for row in rows] == [
        (each.worn_at, each.posture) for each in predict(load_model(), morning)
    ]
    steps, repetitions = count(load_model(), morning)
    line = f"{path},{steps},{repetitions}"
    assert in_process("count", path, path).stdout.split() == ["file,steps,repetitions", line, line]
