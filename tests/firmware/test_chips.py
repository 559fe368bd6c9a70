"""One contract for every driver, on real MicroPython against the register-level simulators."""

import numpy as np
import pytest

from anywear.board.install.presets import CHIPS, PRESETS, Settings
from anywear.board.link.repl import Repl
from anywear.board.record.samples import SampleStream
from anywear.board.virtual import CHIPS as SIMULATED
from anywear.board.virtual import WIRINGS
from anywear.model.prediction import predict
from anywear.support.errors import AnywearError
from anywear_device import paths
from tests import boards

WITH_MAGNETOMETER = {"mpu9250", "icm20948", "lsm6dsox", "lsm6ds3trc", "lsm9ds1"}
NOMINAL_HZ = {"icm20948": 1125 / 22, "lsm6dsox": 52, "lsm6ds3trc": 52, "lsm9ds1": 59.5}
VARIANTS = [
    ("mpu6050", {"identity": 0x70}),
    ("mpu6050", {"identity": 0x72, "address": 0x69}),
    ("mpu6050", {"identity": 0x98}),
    ("mpu9250", {"identity": 0x73, "magnetometer": False}),
    ("icm20948", {"other_reading": True, "address": 0x68}),
    ("lsm6dsox", {"other_reading": True, "address": 0x6B}),
]
each_chip = pytest.mark.parametrize("chip", CHIPS)


def test_every_chip_and_preset_is_simulated():
    assert set(SIMULATED) == set(CHIPS)
    assert set(WIRINGS) == {"any", *PRESETS}


@pytest.mark.parametrize(("chip", "options"), [(chip, {}) for chip in CHIPS] + VARIANTS, ids=str)
def test_samples_come_in_one_frame_and_one_set_of_units(chip, options):
    truth = boards.swaying()
    with boards.flashed_board(truth, chip, **options) as board:
        take, stream = boards.take_samples(board, 5)
    got = take.recording()
    expected = truth.at(got.time)
    assert (stream.status["chip"], take.lost) == (chip, 0)
    assert np.abs(got.accel - expected.accel).mean() < 0.15
    assert np.abs(got.gyro - expected.gyro).mean() < 0.02
    assert np.linalg.norm(got.accel, axis=1).mean() == pytest.approx(9.807, rel=0.002)
    assert got.gyro.std() == pytest.approx(expected.gyro.std(), rel=0.01)
    if chip in WITH_MAGNETOMETER and options.get("magnetometer", True):
        assert np.abs(got.mag - expected.mag).mean() < 1
        assert np.linalg.norm(got.mag, axis=1).mean() == pytest.approx(48.33, rel=0.01)
    else:
        assert got.mag is None


@each_chip
@pytest.mark.parametrize("clock_error", [0, 0.05])
def test_every_chip_gives_the_labels_of_predict(chip, clock_error):
    clock_error *= (-1) ** CHIPS.index(chip)  # fast and slow in turn
    whole = boards.exercises(seconds_each=60)
    expected = predict(boards.wrist_model(), whole)
    with boards.flashed_board(whole, chip, clock_error=clock_error) as board:
        heard = boards.listen(board, expected[-1].end)
    assert not heard.warnings
    assert len({result.label for result in heard.results}) >= 5
    assert boards.agreement(heard.results, expected) >= 0.95


@each_chip
def test_a_stall_of_300_ms_loses_nothing_and_a_long_one_is_reported(chip):
    with boards.flashed_board(chip=chip, clock_error=0.05) as board:
        for at in (6, 8.1, 10.2):
            board.inject("stall", 0.3, at)
        board.inject("stall-in-read", 0.3, 12)
        board.inject("stall", 8, 20)
        heard = boards.listen(board, 36)
    before = [result.start for result in heard.results if result.end < 21]
    assert before[0] == 0 and np.ptp(np.diff(before)) < 1e-6 and before[-1] > 12
    assert len(heard.warnings) == 1 and heard.warned("overflowed")
    assert all(result.end < 21 or result.start > 28 for result in heard.results)


@pytest.mark.parametrize(("chip", "clock_error"), [("icm20948", 0.09), ("lsm9ds1", -0.05)])
def test_the_rate_is_measured(chip, clock_error):
    with boards.flashed_board(chip=chip, clock_error=clock_error) as board:
        take, stream = boards.take_samples(board, 15)
    true_rate = NOMINAL_HZ[chip] * (1 + clock_error)
    assert int(stream.status["rate_mhz"]) / 1000 == pytest.approx(true_rate, rel=0.003)
    assert take.recording().rate == pytest.approx(true_rate, rel=0.004)


def test_only_the_driver_that_is_needed_is_loaded():
    with boards.flashed_board(chip="mpu6886") as board, Repl(board.port) as repl:
        repl.run("from anywear_device.tracker import Tracker; Tracker().wait()")
        loaded = repl.call("(lambda: list(sys.modules))")
    assert [name for name in loaded if ".chips." in name] == ["anywear_device.chips.mpu"]
    assert "anywear_device.compass" not in loaded


@pytest.mark.parametrize(("chip", "name"), [("bmi270", "BMI270"), ("qmi8658", "QMI8658")])
def test_an_unsupported_chip_is_named_and_never_written_to(chip, name):
    with boards.flashed_board(chip=chip) as board:
        with pytest.raises(AnywearError, match=f"Unsupported sensor: {name}"):
            boards.listen(board, 5)
        assert not board.hardware.imu.written


def test_an_unknown_id_is_shown_and_can_be_overridden():
    with boards.flashed_board(chip="mpu6050", identity=0x55, speed=50) as board:
        with pytest.raises(AnywearError, match=r"ID 0x55.*--chip"):
            boards.listen(board, 5)
        boards.put(board, {paths.SETTINGS: Settings(chip="mpu6050").to_bytes()})
        assert boards.listen(board, 5).results


def test_an_icm20948_left_in_another_bank_is_found():
    with boards.flashed_board(chip="icm20948") as board, Repl(board.port) as repl:
        repl.run("import machine; machine.I2C(0).writeto_mem(0x69, 0x7F, b'\\x20')")
        stream = SampleStream(repl)
        stream.take(1)
    assert stream.status["chip"] == "icm20948"
