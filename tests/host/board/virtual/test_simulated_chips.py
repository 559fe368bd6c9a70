"""The simulators against the vendors' figures, with no driver involved."""

import struct

import numpy as np
import pytest

from anywear.board.virtual.chips import make_chip
from anywear.board.virtual.motion import Motion
from anywear.recordings.recording import Recording

MPU = [(0x6B, 0x01), (0x1A, 0x04), (0x19, 19)]
ICM = [(0x06, 0x01), (0x7F, 0x20), (0x00, 21), (0x11, 21), (0x7F, 0x00)]
LSM6 = [(0x10, 0x30), (0x11, 0x30)]


def started(name, writes, seconds=1):
    """A chip that feels 1 g along x, 100 °/s about x, and a field of (10, 20, 30) µT."""
    rows = np.ones((2, 1))
    x = np.array([1, 0, 0])
    motion = Recording(
        np.arange(2) / 50, rows * x * 9.80665, rows * x * np.radians(100), rows * [10, 20, 30]
    )
    chip = make_chip(name, Motion(motion))
    for register, value in writes:
        chip.write(register, bytes([value]))
    chip.advance(seconds)
    return chip


# At the smallest ranges, which the drivers never use.
@pytest.mark.parametrize(
    ("name", "writes", "order", "accel_at", "accel", "gyro_at", "gyro"),
    [
        ("mpu6050", MPU, ">", 0x3B, 16384, 0x43, 13100),
        ("mpu9250", MPU, ">", 0x3B, 16384, 0x43, 13100),
        ("mpu6886", MPU, ">", 0x3B, 16384, 0x43, 13100),
        ("icm20948", ICM, ">", 0x2D, 16384, 0x33, 13100),
        ("lsm6dsox", LSM6, "<", 0x28, 16393, 0x22, 11429),
        ("lsm6ds3trc", LSM6, "<", 0x28, 16393, 0x22, 11429),
        ("lsm9ds1", [(0x10, 0x40)], "<", 0x28, -16393, 0x18, -11429),
    ],
)
def test_scale_byte_order_and_axes(name, writes, order, accel_at, accel, gyro_at, gyro):
    chip = started(name, writes)
    assert struct.unpack(order + "3h", chip.read(accel_at, 6)) == pytest.approx(
        (accel, 0, 0), abs=3
    )
    assert struct.unpack(order + "3h", chip.read(gyro_at, 6)) == pytest.approx((gyro, 0, 0), abs=3)


def test_the_ak09916_has_its_own_axes_and_hides_behind_the_bypass():
    assert 0x0C not in started("icm20948", ICM).devices()
    compass = started("icm20948", [*ICM, (0x0F, 0x02)]).devices()[0x0C]
    compass.write(0x31, b"\x08")
    assert struct.unpack("<3h", compass.read(0x11, 6)) == (67, -133, -200)


def test_an_mpu_overflow_loses_the_alignment_of_frames():
    chip = started("mpu9250", [*MPU, (0x23, 0x78), (0x38, 0x10), (0x6A, 0x40)], seconds=2)
    assert chip.read(0x72, 2) == (512).to_bytes(2) and chip.read(0x3A, 1)[0] & 0x10
    assert struct.unpack(">8xh", chip.read(0x74, 10)) == pytest.approx((16384,), abs=3)


def test_the_lsm9ds1_keeps_its_newest_32_samples():
    chip = started("lsm9ds1", [(0x10, 0x40), (0x23, 0x02), (0x2E, 0xC0)])
    assert chip.read(0x2F, 1) == bytes([0x40 | 32])
