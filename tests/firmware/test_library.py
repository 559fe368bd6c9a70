"""The examples run as a maker's own main.py."""

from pathlib import Path

from anywear.board.listener import Listener
from anywear.board.repl import Repl
from anywear.prediction import predict
from tests import boards

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_blocking_example_prints_the_labels():
    expected = predict(boards.wrist_model(), boards.exercises())[:3]
    with boards.flashed_board(speed=50) as board:
        boards.put(board, {"main.py": (EXAMPLES / "print_labels.py").read_bytes()})
        with Listener(board.port) as listener:
            board.press_reset()
            lines = iter(listener.transport.serial.readline, b"")
            said = (line.decode().split() for line in lines)
            printed = (words[0] for words in said if len(words) == 2 and words[1].isdigit())
            assert [next(printed) for _ in expected] == [window.label for window in expected]


def test_the_polled_example_drives_an_led():
    model, truth = boards.wrist_model(), boards.exercises()
    lit = truth.time[truth.labels == model.labels[0]]
    # The example's loop, ended by the clock.
    source = (EXAMPLES / "led.py").read_text()
    source = source.replace("while True:", f"while tracker.sampler.elapsed_ms < {lit[-1] + 12}e3:")
    with boards.flashed_board() as board, Repl(board.port) as repl:
        repl.run(source)
        changes = [(at, level) for at, pin, level in board.hardware.pin_changes if pin == "LED"]
    (on,), off = [at for at, level in changes if level], changes[-1][0]
    assert lit[0] < on < lit[0] + 9
    assert lit[-1] < off < lit[-1] + 9
