"""Each board and chip, from blank to labels, under that board's own limits."""

from contextlib import closing
from dataclasses import replace
from itertools import islice

import pytest

from anywear import load, load_model, predict
from anywear.board import collect_diary, flash, results
from anywear.board.checkup import examine
from anywear.board.install.deploy import prepare
from anywear.board.install.presets import BOARDS, CHIPS, PRESETS, Settings
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.board.record import untethered
from anywear.board.record.data_folder import Subject
from anywear.board.virtual import WIRINGS
from anywear.board.virtual.wiring import Wiring
from anywear.support.errors import AnywearError
from anywear_device import paths
from tests import boards

SOLDERED = [(name, WIRINGS[name].chip) for name in PRESETS if BOARDS[name].chips]
BREAKOUTS = [chip for chip in CHIPS if chip not in {chip for _, chip in SOLDERED}]
BARE = [name for name in PRESETS if not BOARDS[name].chips]
CASES = SOLDERED + [(BARE[at % len(BARE)], chip) for at, chip in enumerate(BREAKOUTS)]
TEENSY = Wiring("mimxrt", "Teensy 4.0 with MIMXRT1062DVJ6A", "18", "19")


@pytest.fixture(scope="module")
def walking(dataset):
    return load(next(dataset("motionsense").rglob("wlk_7/sub_3.csv")))[0].rows(slice(500, 2000))


def test_the_cases_hold_every_preset_and_chip():
    assert [set(column) for column in zip(*CASES, strict=True)] == [set(PRESETS), set(CHIPS)]


@pytest.mark.parametrize(("preset", "chip"), CASES)
def test_a_blank_board_is_flashed_and_streams_real_walking(preset, chip, walking):
    """Only the M5StickC has to be named. The rest are found, by driving only the sensor's pins."""
    named = preset if preset == "m5stickc" else None
    wiring = WIRINGS[preset]
    pins = Settings(sda="PB7", scl="PB6") if preset == "pyboard" else None
    with boards.blank_board(walking, chip, board=preset, speed=200, idle_speed=20) as board:
        done = flash(load_model(), board.port, board=named, settings=pins)
        with closing(results(board.port)) as stream:
            labels = [result.label for result in islice(stream, 5)]
        assert board.hardware.driven <= {wiring.sda, wiring.scl, wiring.hold}
    assert done.chip == chip and labels == ["walking"] * 5
    if preset != "pyboard":
        assert (done.settings.sda, done.settings.scl) == (PRESETS[preset].sda, PRESETS[preset].scl)


def test_a_board_with_no_room_for_two_copies_is_updated_in_place(capsys):
    with boards.blank_board(chip="lsm9ds1", board="nano-33-ble", speed=200) as board:
        flash(load_model(), board.port)
        assert flash(boards.wrist_model(), board.port).chip
        assert "the old goes first" in capsys.readouterr().err
        assert {finding.verdict for finding in examine(board.port)} == {"ok"}


def test_beside_a_large_model_a_nano_gives_labels_alone_and_says_so(capsys):
    expected = predict(load_model(), boards.exercises())[:20]
    with boards.blank_board(chip="lsm9ds1", board="nano-33-ble", speed=200) as board:
        flash(boards.padded(load_model(), 16_000), board.port)
        heard = boards.listen(board, expected[-1].end).results
    assert "labels alone" in capsys.readouterr().err
    assert boards.agreement(heard, expected) >= 0.9 and not any(each.wearing for each in heard)


def test_what_a_nano_has_no_room_for_is_refused_with_that_reason(tmp_path):
    with boards.blank_board(chip="lsm9ds1", board="nano-33-ble", speed=200) as board:
        with Repl(board.port) as repl, pytest.raises(AnywearError, match="through the cable"):
            untethered.arm(repl, prepare(repl, None, None), Subject("ann", "walking"), 5, 5)
        with pytest.raises(AnywearError, match="no diary, since the board's flash has no room"):
            collect_diary(tmp_path, board.port)


def test_a_xiao_keeps_its_sensors_supply_whatever_was_stored():
    with boards.blank_board(chip="lsm6ds3trc", board="xiao-nrf52840", speed=200) as board:
        boards.put(board, {paths.SETTINGS: Settings("0", "7", "27", power="40").to_bytes()})
        with pytest.raises(AnywearError, match="soft does not work on nRF"):
            flash(load_model(), board.port, settings=Settings(i2c="soft"))
        assert flash(load_model(), board.port).chip


@pytest.mark.parametrize(
    ("options", "boot", "words"),
    [
        ({"board": "xiao-nrf52840", "micropython": "1.25.0"}, b"", r"needs MicroPython 1\.26"),
        ({}, b"import vfs; vfs.umount('/')", "no file system"),
    ],
)
def test_a_board_that_cannot_work_is_refused(options, boot, words):
    with boards.blank_board(**options) as board:
        boards.put(board, {"boot.py": boot})
        with pytest.raises(AnywearError, match=words):
            flash(load_model(), board.port)


@pytest.mark.parametrize(
    ("wiring", "settings"),
    [
        (WIRINGS["pyboard"], Settings()),
        (WIRINGS["pyboard"], Settings("1", "B7", "B6")),
        (TEENSY, Settings(sda="18", scl="19")),
        (replace(WIRINGS["pico"], sda="3", scl="8"), Settings(sda="3", scl="8")),
    ],
)
def test_pins_are_given_as_each_port_takes_them(wiring, settings):
    with boards.flashed_board(board=wiring, speed=200) as board:
        assert flash(boards.wrist_model(), board.port, settings=settings).chip


@pytest.mark.parametrize(("preset", "asks"), [("nano-rp2040", 1), ("pyboard", 1), ("pico", 0)])
def test_a_drive_that_the_computer_shares_is_to_be_ejected_first(preset, asks):
    def stop(request):
        raise AnywearError(request)

    with boards.blank_board(board=preset) as board:
        with pytest.raises(
            AnywearError, match="Eject that drive" if asks else "`bluetooth` module"
        ):
            flash(load_model(), board.port, ask_to_eject=stop, ble=True)
        assert not boards.files_on(board)


def test_with_no_sensor_no_pin_is_driven_and_one_that_comes_later_is_found(capsys):
    with boards.flashed_board(board="esp32-s3", speed=200) as board:
        imu, board.hardware.imu = board.hardware.imu, None
        assert not flash(boards.wrist_model(), board.port).chip
        assert "--sda PIN --scl PIN" in capsys.readouterr().err and not board.hardware.driven
        board.hardware.imu = imu
        assert boards.listen(board, 0).results


def test_doctor_looks_for_a_sensor_that_is_not_where_the_board_expects():
    with boards.flashed_board(chip="qmi8658", board="waveshare-rp2040-1.28") as board:
        last = list(examine(board.port))[-1]
        assert board.hardware.driven == {"6", "7"}
    assert last.verdict == "FAIL" and "qmi8658 answers on SDA 6 and SCL 7" in last.text


def test_an_m5stickc_stays_on_when_its_cable_is_pulled_in_the_countdown(capsys):
    with boards.flashed_board(chip="mpu6886", board="m5stickc", speed=50) as board:
        with Repl(board.port) as repl:
            prepare(repl, None, None)
            assert "--board m5stickc" in capsys.readouterr().err
            installer = prepare(repl, "m5stickc", None)
            untethered.arm(repl, installer, Subject("ann", "walking"), 5, countdown=600)
        with Listener(board.port) as listener:
            next(message for message in listener if message.fields.startswith("countdown"))
        board.unplug()
        assert board.hardware.has_power


def test_flash_says_when_rest_is_not_1_g(capsys):
    still = boards.lying_still()
    with boards.flashed_board(replace(still, accel=2 * still.accel), speed=200) as board:
        flash(boards.wrist_model(), board.port)
    assert "Gravity reads 19.6" in capsys.readouterr().err
