"""The examples run as a maker's own main.py."""

from pathlib import Path

from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.model.prediction import predict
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
    model = boards.wrist_model()
    windows = predict(model, boards.exercises())
    on = next(w.end for w in windows if w.label == model.labels[0] and w.confidence >= 0.5)
    off = next(w.end for w in windows if w.end > on and w.label != model.labels[0])
    # The example's loop, ended by the clock.
    source = (EXAMPLES / "led.py").read_text()
    source = source.replace("while True:", f"while tracker.sampler.elapsed_ms < {off + 1}e3:")
    with boards.flashed_board() as board, Repl(board.port) as repl:
        repl.run(source)
        changes = [(at, level) for at, pin, level in board.hardware.pin_changes if pin == "LED"]
    lit_at = next(at for at, level in changes if level)
    dark_at = next(at for at, level in changes if at > lit_at and not level)
    hop = windows[1].start
    assert on - 0.1 < lit_at < on + 1
    assert off - hop - 0.1 < dark_at < off + 1  # the confidence may drop a window earlier
