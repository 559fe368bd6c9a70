"""What a listener takes for the present, and for its board."""

import json
import os
import time
from itertools import islice
from types import SimpleNamespace

import pytest
import serial

from anywear.board.link import ports
from anywear.board.link.listener import Listener
from anywear_core.protocol import encode
from tests import boards
from tests.command_line import anywear


def leave_closed(board, seconds):
    """Returns the replay's time, at which the board then all but stands."""
    end, deadline = max(board.hardware.replay_time, 0) + seconds, time.monotonic() + 120
    board.idle_speed = 20
    while board.hardware.replay_time < end:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    board.idle_speed = 1
    return board.hardware.replay_time


def test_after_20_s_with_the_port_closed_the_first_label_is_current():
    with boards.flashed_board(autostart=True, speed=1) as board:
        now = leave_closed(board, 20)
        with serial.serial_for_url(board.port, timeout=boards.PATIENCE_SECONDS) as line:
            old = next(text for text in iter(line.readline, b"") if b" label " in text)
        assert int(old.split(b" label ")[1].split()[1]) / 1000 < now  # the port has a backlog
        now = leave_closed(board, 20)
        done = anywear("stream", "--json", "--count", 1, "--port", board.port)
    assert json.loads(done.stdout)["end"] > now and not done.stderr


@pytest.mark.parametrize("is_named", [False, True])
@pytest.mark.parametrize("serial_number", ["e6613852834b7a2c", None])
def test_reconnecting_opens_no_other_device(monkeypatch, is_named, serial_number):
    def plug_in(serial_number, socket):
        near, far = os.openpty()
        port = SimpleNamespace(device=os.ttyname(far), vid=0x2E8A, pid=5, near=near, far=far)
        port.serial_number, port.location = serial_number, socket
        plugged.append(port)
        return port

    def unplug(port):
        plugged.remove(port)
        os.close(port.near)
        os.close(port.far)

    plugged = []
    monkeypatch.setattr(ports, "comports", lambda: plugged)
    board = plug_in(serial_number, "1-1")
    with Listener(board.device if is_named else None) as listener:
        messages = iter(listener)
        unplug(board)
        assert any(message.kind == ":disconnected" for message in islice(messages, 50))
        plug_in(serial_number and "another", "1-2")  # the same kind, and most likely its name
        for _ in islice(messages, 4):
            listener.send(b"\x04")
            assert listener.transport is None
        board = plug_in(serial_number, "1-3" if serial_number else "1-1")
        assert any(listener.transport for _ in islice(messages, 10))
        os.write(board.near, encode(0, "hello", b"anywear"))
        assert any(message.kind == "hello" for message in islice(messages, 500))
    for port in plugged[:]:
        unplug(port)
