"""A board that the first release flashed, and that release's examples on a newly flashed one."""

import json
import zipfile
from contextlib import contextmanager

from anywear import load, load_model, predict
from anywear.board import flash
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from tests import boards
from tests.command_line import anywear
from tests.release.cases import RELEASE

OLD_MODEL = RELEASE / "built-in-1.model"
CALIBRATION = "anywear_data/calibration.bin"


def swinging():
    return load(RELEASE / "limb.csv.gz")[0]


@contextmanager
def board_of_the_first_release():
    with zipfile.ZipFile(RELEASE / "board.zip") as stored:
        files = {name: stored.read(name) for name in stored.namelist()}
    with boards.blank_board(swinging(), speed=50) as board:
        boards.put(board, files)
        yield board


def streamed(board):
    options = "--json", "--restart", "--count", 3, "--port", board.port
    lines = [json.loads(line) for line in anywear("stream", *options).stdout.splitlines()]
    assert all({"start", "end", "label", "confidence"} <= set(line) for line in lines)
    return [line["label"] for line in lines]


def expected(model_path):
    return [window.label for window in predict(load_model(model_path), swinging())[:3]]


def test_it_streams_records_and_is_examined_as_it_is(tmp_path):
    with board_of_the_first_release() as board:
        assert streamed(board) == expected(OLD_MODEL)
        subject = "--person", "ann", "--label", "swing", "--seconds", 3, "--countdown", 0
        anywear("record", tmp_path, *subject, "--port", board.port)
        assert "lsm6dsox" in anywear("doctor", "--port", board.port).stdout.lower()
    assert 2.9 < load(tmp_path)[0].duration < 3.2


def test_flashing_over_it_keeps_its_calibration_and_leaves_no_stale_file():
    with boards.blank_board(swinging(), speed=50) as board:
        anywear("flash", "--model", OLD_MODEL, "--port", board.port)
        fresh = boards.files_on(board)
    with board_of_the_first_release() as board:
        before = boards.files_on(board)
        anywear("flash", "--model", OLD_MODEL, "--port", board.port)
        assert streamed(board) == expected(OLD_MODEL)
        after = boards.files_on(board)
    assert after[CALIBRATION] == before[CALIBRATION]
    assert {path for path in after if path.endswith("py")} == {p for p in fresh if p.endswith("py")}


def test_its_examples_run_on_a_newly_flashed_board():
    wanted, examples = expected(OLD_MODEL), RELEASE / "examples"
    with boards.blank_board(swinging(), speed=50) as board:
        flash(load_model(OLD_MODEL), board.port)
        # The LED example's loop, ended by its first result, which is then taken apart.
        polled = (examples / "led.py").read_text()
        polled = polled.replace("while True:", "result = None\nwhile not result:")
        polled += "start_ms, end_ms, label, confidence, is_event = result\n"
        polled += "assert (start_ms, end_ms, is_event) == (result.start_ms, result.end_ms, False)\n"
        polled += f"assert label == {wanted[0]!r} and tracker.sampler.fault is None\n"
        with Repl(board.port) as repl:
            repl.run(polled)
        assert "LED" in {pin for _, pin, _ in board.hardware.pin_changes}

        boards.put(board, {"main.py": (examples / "print_labels.py").read_bytes()})
        with Listener(board.port) as listener:
            board.press_reset()
            said = (line.decode().split() for line in iter(listener.transport.serial.readline, b""))
            printed = (words[0] for words in said if len(words) == 2 and words[1].isdigit())
            assert [next(printed) for _ in wanted] == wanted
