"""Each fault is survived and reported, and no label is made from a window with a gap in it."""

import pytest

from anywear.board.install.presets import PRESETS
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.model.prediction import predict
from anywear.support.errors import AnywearError
from anywear_device import MODEL_PATH, paths
from tests import boards

AT = 12.0


def test_times_stay_true_across_gaps_and_with_a_wrong_clock():
    with boards.flashed_board(chip="lsm9ds1", clock_error=-0.05) as board, Repl(board.port) as repl:
        board.inject("unplug", 4, AT)
        board.inject("stall", 3, 30)
        repl.run("from anywear_device.tracker import Tracker; tracker = Tracker()")
        end_ms = repl.run("while (end := tracker.wait().end_ms) < 60_000: pass\nprint(end)")
        late = board.hardware.replay_time - int(end_ms) / 1000
    assert -0.1 < late < 0.25  # this chip is polled every 0.15 s


def test_one_failed_transfer_costs_no_window():
    with boards.flashed_board() as board:
        undisturbed = boards.listen(board, 25)
    with boards.flashed_board() as board:
        board.inject("i2c-once", at=AT)
        heard = boards.listen(board, 25)
    assert [r.start for r in heard.results] == [r.start for r in undisturbed.results]
    assert heard.warnings == ["I2C errors so far: 1. Check the sensor's wires."]


def test_a_stuck_bus_is_clocked_free():
    with boards.flashed_board(board="pico", speed=50) as board:
        boards.put(board, {paths.SETTINGS: PRESETS["pico"].to_bytes()})
        board.inject("stuck-bus", at=AT)
        heard = boards.listen(board, 25)
    assert heard.warned("The sensor is back")


def test_the_ticks_wrap_around_unnoticed():
    with boards.flashed_board(first_ticks_ms=(1 << 30) - 12_000) as board:
        heard = boards.listen(board, 30)
    expected = [p for p in predict(boards.wrist_model(), boards.exercises()) if p.end <= 30]
    assert not heard.warnings
    assert boards.agreement(heard.results, expected) == 1


@pytest.mark.parametrize("fault", ["unread", "noise"])
def test_a_fault_of_the_serial_line_costs_lines_but_no_samples(fault):
    with boards.flashed_board() as board:
        undisturbed = boards.listen(board, 50)
    with boards.flashed_board() as board:
        board.inject(fault, 25, AT)
        heard = boards.listen(board, 50)
    assert heard.warnings and all("Lost or damaged" in warning for warning in heard.warnings)
    windows = [{(r.start, r.label) for r in each.results} for each in (heard, undisturbed)]
    assert windows[0] < windows[1]


def test_the_stream_carries_on_after_a_pulled_cable_and_a_reset():
    with boards.flashed_board(speed=30, idle_speed=30) as board:
        board.inject("cable", 5, AT)
        heard = boards.listen(board, 70)
        assert heard.warned("Lost the connection") and heard.warned("Reconnected")
    with boards.flashed_board(speed=30, idle_speed=30) as board:
        board.inject("reset", at=AT)
        heard = boards.listen(board, 70)
        assert heard.warned("Reconnected")


@pytest.mark.parametrize("damage", ["flipped", "cut", "empty"])
def test_a_corrupt_model_is_refused_at_boot(damage):
    content = bytearray(boards.wrist_model().device_bytes())
    content[len(content) // 2] ^= 0x10
    content = {"flipped": content, "cut": content[:200], "empty": b""}[damage]
    with boards.flashed_board(speed=50) as board:
        boards.put(board, {MODEL_PATH: bytes(content)})
        with pytest.raises(AnywearError, match=r"model on the board is damaged.*anywear flash"):
            boards.listen(board, 5)


def test_a_missing_sensor_is_reported_with_its_pins():
    reported = pytest.raises(AnywearError, match=r"No sensor answers \(sda=")
    with boards.flashed_board(chip=None) as board, reported:
        boards.listen(board, 5)


def test_a_person_can_read_the_lines():
    with boards.flashed_board() as board, Listener(board.port) as listener:
        board.press_reset()
        line = listener.transport.serial
        lines = [line.readline().decode() for _ in range(4)]
    assert "AW1 0 hello anywear *" in lines[0]
    assert lines[1].startswith("AW1 1 status chip=lsm6dsox id=6C ")
    assert lines[3].startswith("AW1 3 label 0 ")
