"""One contract for every driver, on real MicroPython against the register-level simulators."""

from dataclasses import replace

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
from anywear_device.identify import WITHOUT_GYROSCOPE
from tests import boards

WITH_MAGNETOMETER = {"mpu9250", "icm20948", "lsm6dsox", "lsm6ds3trc", "lsm9ds1"}
WITH_MAGNETOMETER |= {"lsm6ds3", "lsm6dso32", "ism330dhcx"}
NOMINAL_HZ = {"icm20948": 1125 / 22, "lsm6dsox": 52, "lsm6ds3trc": 52, "lsm9ds1": 59.5}
VARIANTS = [
    ("mpu6050", {"identity": 0x70}),
    ("mpu6050", {"identity": 0x72, "address": 0x69}),
    ("mpu6050", {"identity": 0x98}),
    ("mpu9250", {"identity": 0x73, "magnetometer": False}),
    ("icm20948", {"other_reading": True, "address": 0x68}),
    ("lsm6dsox", {"other_reading": True, "address": 0x6B}),
    ("qmi8658", {"other_reading": True, "address": 0x6A}),
    ("bmi270", {"address": 0x69}),
    ("lis3dh", {"address": 0x19}),
    ("adxl345", {"address": 0x1D}),
]
LONG_STALL_SECONDS = 30  # an LSM6DS3's FIFO lasts 26 s
SLACK = 0.7  # a fault begins at the firmware's next poll
each_chip = pytest.mark.parametrize("chip", CHIPS)


def board_with(chip, recording=None, has_gyroscope=True, **options):
    """And with a model that suits the chip. Only `flash` tells an LSM6DSO32 from its relative."""
    image = boards.flashed_image(
        accel_only=chip in WITHOUT_GYROSCOPE or not has_gyroscope,
        chip=chip if chip == "lsm6dso32" else "",
    )
    return boards.blank_board(recording, chip, image, autostart=False, **options)


def test_every_chip_and_preset_is_simulated():
    assert set(SIMULATED) == set(CHIPS)
    assert set(WIRINGS) == {"any", *PRESETS}


@pytest.mark.parametrize(("chip", "options"), [(chip, {}) for chip in CHIPS] + VARIANTS, ids=str)
def test_samples_come_in_one_frame_and_one_set_of_units(chip, options):
    truth = boards.swaying()
    with board_with(chip, truth, **options) as board:
        take, stream = boards.take_samples(board, 5)
    got = take.recording()
    expected = truth.at(got.time)
    assert (stream.status["chip"], take.lost) == (chip, 0)
    assert np.abs(got.accel - expected.accel).mean() < 0.15
    assert np.linalg.norm(got.accel, axis=1).mean() == pytest.approx(9.807, rel=0.002)
    if chip in WITHOUT_GYROSCOPE:
        assert got.gyro is None
    else:
        assert np.abs(got.gyro - expected.gyro).mean() < 0.02
        assert got.gyro.std() == pytest.approx(expected.gyro.std(), rel=0.01)
    if chip in WITH_MAGNETOMETER and options.get("magnetometer", True):
        assert np.abs(got.mag - expected.mag).mean() < 1
        assert np.linalg.norm(got.mag, axis=1).mean() == pytest.approx(48.33, rel=0.01)
    else:
        assert got.mag is None


@each_chip
@pytest.mark.parametrize(("clock_error", "has_gyroscope"), [(0.05, True), (0, False)])
def test_every_chip_gives_the_labels_of_predict(chip, clock_error, has_gyroscope):
    clock_error *= (-1) ** CHIPS.index(chip)  # fast and slow in turn
    uses_gyroscope = has_gyroscope and chip not in WITHOUT_GYROSCOPE
    whole = boards.exercises(seconds_each=25)
    expected = predict(boards.wrist_model(accel_only=not uses_gyroscope), whole)
    with board_with(chip, whole, has_gyroscope, clock_error=clock_error) as board:
        heard = boards.listen(board, expected[-1].end)
        assert board.hardware.imu.gyro_is_on() == uses_gyroscope
    assert not heard.warnings
    assert len({result.label for result in heard.results}) >= 5
    assert boards.agreement(heard.results, expected) >= 0.95


@each_chip
def test_each_fault_of_the_sensor_is_reported_and_no_window_spans_it(chip):
    faults = [
        ("stall-in-read", LONG_STALL_SECONDS, "overflowed"),
        ("i2c", 2, "stopped answering"),
        ("i2c-in-read", 0, "stopped answering"),
        ("unplug", 4, "The sensor is back"),
        ("unplug", 0, "stopped sampling"),
        ("freeze", 3, "frozen"),
    ]
    starts = [12, *(40 + 14 * number for number in range(1, len(faults)))]
    heavy = boards.swaying()  # a coarse chip that is frozen on 1 g looks like one at rest
    heavy = replace(heavy, accel=1.3 * heavy.accel, mag=None)
    with board_with(chip, heavy) as board:
        for at, (fault, seconds, _) in zip(starts, faults, strict=True):
            board.inject(fault, seconds, at)
        heard = boards.listen(board, starts[-1] + 12)
    assert heard.results[0].start == 0
    warnings = iter(heard.warnings)
    for at, (fault, seconds, words) in zip(starts, faults, strict=True):
        assert any(words in warning for warning in warnings), (fault, heard.warnings)
        assert all(r.end <= at + SLACK or r.start >= at + seconds - SLACK for r in heard.results)


@pytest.mark.parametrize("chip", WITHOUT_GYROSCOPE)
def test_a_coarse_chip_at_rest_is_not_frozen(chip):
    with board_with(chip, boards.lying_still()) as board:
        heard = boards.listen(board, 60)
    assert not heard.warnings and len(heard.results) > 15


@each_chip
def test_a_stall_of_300_ms_loses_nothing_and_a_long_one_is_reported(chip):
    with board_with(chip, clock_error=0.05) as board:
        for at in (6, 8.1, 10.2):
            board.inject("stall", 0.3, at)
        if chip != "qmi8658":  # it drops what comes while it is read
            board.inject("stall-in-read", 0.3, 12)
        board.inject("stall", LONG_STALL_SECONDS, 20)
        heard = boards.listen(board, 28 + LONG_STALL_SECONDS)
    before = [result.start for result in heard.results if result.end < 21]
    assert before[0] == 0 and np.ptp(np.diff(before)) < 1e-6 and before[-1] > 12
    assert len(heard.warnings) == 1 and heard.warned("overflowed")
    assert all(
        result.end < 21 or result.start > 20 + LONG_STALL_SECONDS for result in heard.results
    )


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


def test_an_unsupported_chip_is_named_and_never_written_to():
    with boards.flashed_board(chip="bma423") as board:
        with pytest.raises(AnywearError, match="Unsupported sensor: BMA423"):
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
