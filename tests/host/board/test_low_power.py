"""Light sleep saves what it can, and never locks the computer out."""

import json
import time
from contextlib import closing

import pytest

from anywear.board import flash, results
from anywear.board.install.presets import Settings
from anywear.support.errors import AnywearError
from anywear_device import paths
from tests import boards
from tests.command_line import in_process


def share_asleep(board, seconds):
    hardware, deadline = board.hardware, time.monotonic() + boards.PATIENCE_SECONDS
    began, asleep = hardware.now, hardware.asleep_seconds
    while hardware.now < began + seconds:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return (hardware.asleep_seconds - asleep) / (hardware.now - began)


def seconds_in_diary(board, store):
    done = in_process("diary", "--json", "--store", store, "--port", board.port)
    return sum(json.loads(done.stdout)["seconds"].values())


def fast_board(preset, **options):
    return boards.flashed_board(board=preset, speed=200, idle_speed=200, **options)


@pytest.mark.parametrize("preset", ["pico", "pico-w"])
def test_a_pico_sleeps_on_its_battery_and_is_reached_when_it_is_plugged_in(preset, tmp_path):
    with fast_board(preset, chip="mpu6050") as board:
        flash(boards.wrist_model(), board.port, low_power=True)
        assert share_asleep(board, 30) == 0
        board.unplug()
        assert share_asleep(board, 120) > 0.97
        board.plug_in()
        share_asleep(board, 5)
        assert seconds_in_diary(board, tmp_path) > 140
        assert not flash(boards.wrist_model(), board.port).settings.sleep


def test_a_pico_that_slept_whatever_the_cable_would_be_out_of_reach():
    with fast_board("pico") as board:
        boards.put(board, {paths.SETTINGS: Settings("0", "8", "9", sleep="always").to_bytes()})
        board.unplug()
        share_asleep(board, 30)
        board.plug_in()
        share_asleep(board, 5)
        with pytest.raises(AnywearError):
            flash(boards.wrist_model(), board.port)


def test_an_esp32_sleeps_loses_no_sample_and_is_woken_through_its_bridge(tmp_path):
    with fast_board("esp32") as board:
        flash(boards.wrist_model(), board.port, low_power=True)
        with closing(results(board.port, restart=True, warn=pytest.fail)) as stream:
            assert any(result.end > 60 for result in stream)
        assert share_asleep(board, 60) > 0.97
        board.speed = board.idle_speed = 2  # so that it is deaf nearly all the time
        assert seconds_in_diary(board, tmp_path) > 110
        assert flash(boards.wrist_model(), board.port, low_power=True).chip


@pytest.mark.parametrize(
    ("preset", "options", "words"),
    [
        ("pico", {"micropython": "1.25.0"}, "needs MicroPython 1.26"),
        ("waveshare-rp2040-1.28", {"chip": "qmi8658"}, "no pin that shows"),
        ("esp32-s3", {}, "USB port might hang"),
        ("m5stickc", {}, "power pins"),
        ("pyboard", {}, "clock would stop"),
    ],
)
def test_where_it_is_not_safe_the_board_stays_awake_and_flash_says_why(
    preset, options, words, capsys
):
    with fast_board(preset, **options) as board:
        assert flash(boards.wrist_model(), board.port, board=preset, low_power=True).chip
        assert words in capsys.readouterr().err and share_asleep(board, 30) == 0


@pytest.mark.parametrize("chip", ["mpu9250", "icm20948", "lsm9ds1"])
def test_the_sensors_that_flash_tried_are_off_again_if_the_model_does_not_use_them(chip):
    with boards.flashed_board(boards.swaying(), chip, speed=200) as board:
        flash(boards.wrist_model(accel_only=True), board.port, low_power=True)
        imu = board.hardware.imu
        assert imu.rate() and not imu.gyro_is_on() and not imu.magnetometer.rate()


def test_it_gives_way_to_bluetooth(capsys):
    with fast_board("esp32") as board:
        assert not flash(boards.wrist_model(), board.port, low_power=True, ble=True).settings.sleep
    assert "Bluetooth link would drop" in capsys.readouterr().err
