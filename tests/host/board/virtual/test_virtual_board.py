import signal
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
import serial

from anywear.board.link.repl import Repl
from anywear.board.virtual.motion import Motion
from anywear.recordings import write_native
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from tests import boards
from tests.command_line import anywear


@contextmanager
def served(*arguments):
    boards.require_virtual_board()
    command = [sys.executable, "-m", "anywear", "board", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(boards.PATIENCE_SECONDS) == 0
        assert "Traceback" not in process.stderr.read()


def test_stock_mpremote_and_pyserial_drive_the_command(tmp_path):
    write_native(boards.lying_still(), tmp_path / "still.csv")
    main = tmp_path / "main.py"
    main.write_text("import time\nwhile True:\n print('alive'); time.sleep(0.1)\n")
    with served("--replay", tmp_path / "still.csv", "--chip", "mpu9250") as port:
        probe = "import gc, machine, os; print(os.listdir('/'), machine.I2C(0).scan())"
        assert boards.mpremote(port, "exec", probe).strip() == "[] [104]"
        free_kb = int(boards.mpremote(port, "eval", "__import__('gc').mem_free()")) // 1024
        assert 190 < free_kb < 190 + 32  # a Pico's, and some for pointers of twice the size
        boards.mpremote(port, "cp", main, ":main.py", "+", "reset")
        with serial.serial_for_url(port, timeout=boards.PATIENCE_SECONDS) as line:
            assert line.read_until(b"alive").endswith(b"alive")
        assert "main.py" in boards.mpremote(port, "ls")  # over the running program


@pytest.mark.parametrize(
    ("arguments", "words"),
    [([], "does not exist"), (["--chip", "bmi088"], "lsm6dsox"), (["--fault", "x"], "KIND@START")],
)
def test_a_mistake_gives_one_message(tmp_path, arguments, words):
    done = anywear("board", "--replay", tmp_path / "none.csv", *arguments, expect_failure=True)
    assert words in done.stderr and not done.stdout


def test_another_file_is_never_taken_for_a_flash_image():
    refused = pytest.raises(AnywearError, match="not a virtual board's flash image")
    with refused, boards.blank_board(image=b"time,ax,ay,az\n"):
        pass


def test_a_program_that_never_sleeps_can_be_interrupted():
    with boards.blank_board() as board:
        boards.put(board, {"main.py": b"while True: pass"})
        board.press_reset()
        assert boards.mpremote(board.port, "eval", "6 * 7").strip() == "42"


def test_a_timer_ticks_in_virtual_time():
    with boards.blank_board() as board, Repl(board.port) as repl:
        repl.run("import machine, time; ticks = []")
        repl.run("timer = machine.Timer(freq=50, callback=ticks.append); time.sleep(60.01)")
        assert repl.call("(lambda: len(ticks))") == 3000


@pytest.mark.parametrize(
    ("recorded_hz", "tone_hz", "gain"), [(25, 9, 1), (200, 9, 1), (200, 60, 0)]
)
def test_the_replay_is_band_limited(recorded_hz, tone_hz, gain):
    time = np.arange(10 * recorded_hz) / recorded_hz
    motion = Motion(Recording(time, np.outer(np.sin(2 * np.pi * tone_hz * time), [1, 0, 0])))
    motion.origin = 0
    sampled_at = 8 + np.arange(200) / 52  # across the end of the loop
    expected = gain * np.sin(2 * np.pi * tone_hz * sampled_at)
    assert motion.sample(sampled_at, 52)[:, 0] == pytest.approx(expected, abs=0.005)
