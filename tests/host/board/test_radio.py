"""The unchanged firmware over Bluetooth, read through bleak. No radio is involved."""

import asyncio
import json
import sys
import time
from contextlib import closing
from functools import cache
from itertools import islice

import bleak
import pytest

from anywear.board import flash, results
from anywear.board.install.presets import Settings
from anywear.board.link import radio
from anywear.board.link.messages import Decoder
from anywear.board.link.repl import Repl
from anywear.model.prediction import predict
from anywear.support.errors import AnywearError
from anywear_device import paths
from tests import boards
from tests.air import air_under_bleak
from tests.command_line import in_process


@cache
def image(name):
    with boards.flashed_board() as board:
        boards.put(board, {paths.SETTINGS: Settings("0", "8", "9", ble=name).to_bytes()})
        return board.flash_image.read_bytes()


def on_the_air(name="anywear-1", board="pico-w", speed=10):
    return boards.blank_board(image=image(name), board=board, speed=speed, idle_speed=speed)


def wait_until(condition):
    deadline = time.monotonic() + boards.PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def run_for(board, seconds):
    end = board.hardware.now + seconds
    wait_until(lambda: board.hardware.now > end)


@pytest.mark.parametrize(("preset", "mtu"), [("pico-w", None), ("esp32-s3", 247)])
def test_the_labels_of_predict_arrive_whole_and_again_after_a_drop(monkeypatch, preset, mtu):
    warnings, whole = [], boards.exercises()
    expected = {round(p.start, 2): p.label for p in predict(boards.wrist_model(), whole)}
    with air_under_bleak(monkeypatch, mtu) as air, on_the_air(board=preset, speed=1) as board:
        air.add(board)
        with closing(results("ble:anywear-1", warn=warnings.append)) as stream:
            heard = [next(stream)]
            board.idle_speed = 20
            heard += islice(stream, 8)
            assert not warnings
            board.hardware.radio.disconnect()
            assert any(len(warnings) > 1 for _ in islice(stream, 50))
    assert sum(expected[round(r.start, 2)] == r.label for r in heard) >= 8
    assert "Lost the connection" in warnings[0] and "Reconnected" in warnings[1]
    assert max(air.payloads) > 20 if mtu else max(air.payloads) == 20


def test_the_commands_find_the_one_board(monkeypatch):
    with (
        air_under_bleak(monkeypatch) as air,
        boards.flashed_board(speed=20, idle_speed=10) as board,
    ):
        said = in_process("flash", "--ble", "--port", board.port).stdout
        assert "Bluetooth is on, as anywear-" in said and "Anyone in range can listen" in said
        air.add(board)
        done = in_process("stream", "--ble", "--json", "--count", 1)
        assert json.loads(done.stdout)["confidence"] > 0
        flash(boards.wrist_model(), board.port)
        assert not board.hardware.radio.attributes  # off unless it is asked for


def test_two_boards_are_told_apart_and_fused(monkeypatch):
    with air_under_bleak(monkeypatch) as air, on_the_air() as one, on_the_air("anywear-2") as two:
        for board in (one, two):
            air.add(board)
            wait_until(lambda: board.hardware.radio.advertisement)  # noqa: B023
        with pytest.raises(AnywearError, match=r"anywear-1, anywear-2\. Give --ble NAME"):
            next(results("ble:"))
        both = "--ble", "anywear-1", "--ble", "anywear-2"
        lines = in_process("stream", *both, "--json", "--count", 20).stdout.splitlines()
    assert 2 in [json.loads(line)["boards"] for line in lines]


def test_what_is_written_to_the_board_is_never_read(monkeypatch):
    async def type_at_it():
        device = await bleak.BleakScanner.find_device_by_name("anywear-1", 60)
        async with bleak.BleakClient(device) as client:
            for text in (b"\x03", b"open('made','w')\r\n"):
                await client.write_gatt_char("6e400002-b5a3-f393-e0a9-e50e24dcca9e", text, True)

    with air_under_bleak(monkeypatch) as air, on_the_air() as board:
        air.add(board)
        asyncio.run(type_at_it())
        with closing(results("ble:anywear-1")) as stream:
            assert next(stream).label
        assert not board.hardware.radio.reads and "made" not in boards.files_on(board)


@pytest.mark.parametrize("preset", ["pico-w", "esp32-s3"])
def test_a_listener_that_takes_nothing_costs_lines_but_no_memory(preset):
    heard = []
    with on_the_air(board=preset, speed=boards.FAST) as board:
        air, decoder = board.hardware.radio, Decoder()
        wait_until(lambda: air.advertisement)
        air.on_notification = lambda _, data: heard.extend(decoder.feed(data))
        air.packets_per_second = 0
        air.connect()
        run_for(board, 240)
        assert air.is_connected == (preset != "pico-w")  # it ends a link that fills its heap
        air.packets_per_second, before = 100, len(heard)
        if not air.is_connected:
            air.connect()
        wait_until(lambda: "status" in [message.kind for message in heard[before + 20 :]])
    status = [message.values() for message in heard if message.kind == "status"][-1]
    assert status["gaps"] == "0" and "fault" not in {message.kind for message in heard}


def test_with_no_board_or_no_bleak_the_message_says_what_to_do(monkeypatch):
    monkeypatch.setattr(radio, "_SCAN_SECONDS", 0.1)
    with air_under_bleak(monkeypatch), pytest.raises(AnywearError, match="flash --ble"):
        next(results("ble:"))
    with pytest.raises(AnywearError, match="--restart needs the cable"):
        next(results("ble:x", restart=True))
    monkeypatch.setattr(radio.RadioListener, "_connect", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):  # and does not hang
        next(results("ble:x"))
    monkeypatch.setitem(sys.modules, "bleak", None)
    with pytest.raises(AnywearError, match=r"anywear\[ble\]"):
        next(results("ble:x"))


@pytest.mark.parametrize("preset", ["pico", "nano-33-ble"])
def test_a_board_without_the_module_is_refused_untouched(preset):
    with boards.blank_board(board=preset) as board:
        with pytest.raises(AnywearError, match="`bluetooth` module"):
            flash(boards.wrist_model(), board.port, ble=True)
        with Repl(board.port) as repl:
            assert not repl.call("os.listdir")
