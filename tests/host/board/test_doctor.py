import re
import socket
from dataclasses import replace
from pathlib import Path

import pytest

from anywear.board import flash
from anywear.board.checkup import examine
from anywear_device import MODEL_PATH
from tests import boards
from tests.command_line import anywear


def troubles(board):
    return {f.subject: f"{f.verdict} {f.text}" for f in examine(board.port) if f.verdict != "ok"}


def test_a_sound_board_passes_every_check_and_is_left_as_it_was():
    with boards.flashed_board(
        boards.lying_still(), "icm20948", clock_error=0.05, speed=50
    ) as board:
        before = boards.files_on(board)
        lines = anywear("doctor", "--port", board.port).stdout.splitlines()
        assert boards.files_on(board) == before
    subjects = "port MicroPython firmware model memory calibration chip rate gravity".split()  # noqa: SIM905
    assert [line.split()[:2] for line in lines] == [["ok", subject] for subject in subjects]
    assert float(lines[-2].split()[2]) == pytest.approx(53.7, abs=0.3)


def test_no_board_fails(tmp_path):
    done = anywear("doctor", "--port", tmp_path / "ttyACM0", expect_failure=True)
    assert done.stdout.startswith("FAIL  port") and "Check the cable" in done.stdout


def test_a_blank_board_needs_flashing():
    with boards.blank_board() as board:
        assert "anywear flash" in troubles(board)["firmware"]


def test_a_damaged_model_and_a_missing_sensor_are_told_apart():
    with boards.flashed_board(chip=None, speed=50) as board:
        boards.put(board, {MODEL_PATH: b"AWT1 and no more"})
        found = troubles(board)
    assert "damaged" in found["model"] and "Check its wires" in found["chip"]


@pytest.mark.parametrize(("gain", "words"), [(1.1, "anywear calibrate"), (2, "counterfeit")])
def test_a_wrong_gravity_is_explained(gain, words):
    still = boards.lying_still()
    with boards.flashed_board(replace(still, accel=still.accel * gain)) as board:
        found = troubles(board)
    assert list(found) == ["gravity"] and words in found["gravity"]


def test_too_little_memory_is_explained():
    with boards.flashed_board(heap_kb=64) as board:
        assert "smaller" in troubles(board)["memory"]


def test_the_report_has_what_a_bug_needs_and_nothing_personal(tmp_path):
    model = boards.relabelled(boards.wrist_model(), "secret {}".format)
    with boards.flashed_board(boards.lying_still(), "bmi270", board="esp32", speed=200) as board:
        flash(model, board.port, ble="secret-name")
        boards.put(board, {"secret.txt": b"mine"})
        text = anywear("doctor", "--report", "--port", board.port).stdout
    wanted = "anywear 0.", "1.28.0 on Generic ESP32", "bmi270", "50.0 Hz", "self-test", "sda=21"
    assert [words for words in (*wanted, "longest poll", "9.8") if words not in text] == []
    assert not re.search(f"secret|127.0.0.1|{Path.home()}|{socket.gethostname()}", text)

    anywear("doctor", "--report", tmp_path / "report.txt", "--port", tmp_path / "ann-tty")
    text = (tmp_path / "report.txt").read_text(encoding="utf-8")
    assert "Cannot open PORT" in text and "ann-tty" not in text
