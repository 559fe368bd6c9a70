"""Register-level simulators, written from the chips' documents and not from our drivers."""

from anywear.board.virtual.chips.accelerometers import Adxl345, Bma423, Lis3dh
from anywear.board.virtual.chips.base import Imu
from anywear.board.virtual.chips.bosch import Bmi160, Bmi270
from anywear.board.virtual.chips.invensense import Icm20948, Mpu6050, Mpu6886, Mpu9250
from anywear.board.virtual.chips.qst import Qmi8658
from anywear.board.virtual.chips.st import (
    Ism330dhcx,
    Lsm6ds3,
    Lsm6ds3trc,
    Lsm6dso32,
    Lsm6dsox,
    Lsm9ds1,
)
from anywear.board.virtual.chips.tdk import Icm42670, Icm42688
from anywear.board.virtual.motion import Motion
from anywear.support.errors import AnywearError

CHIPS: dict[str, type[Imu]] = {
    "mpu6050": Mpu6050,
    "mpu9250": Mpu9250,
    "mpu6886": Mpu6886,
    "icm20948": Icm20948,
    "lsm6dsox": Lsm6dsox,
    "lsm6ds3trc": Lsm6ds3trc,
    "lsm6ds3": Lsm6ds3,
    "lsm6dso32": Lsm6dso32,
    "ism330dhcx": Ism330dhcx,
    "lsm9ds1": Lsm9ds1,
    "bmi270": Bmi270,
    "bmi160": Bmi160,
    "qmi8658": Qmi8658,
    "icm42688": Icm42688,
    "icm42670": Icm42670,
    "lis3dh": Lis3dh,
    "adxl345": Adxl345,
}
UNSUPPORTED_CHIPS: dict[str, type[Imu]] = {"bma423": Bma423}


def make_chip(
    name: str,
    motion: Motion,
    clock_error: float = 0.0,
    identity: int | None = None,
    address: int | None = None,
    magnetometer: bool | None = None,
    other_reading: bool = False,
) -> Imu:
    """A chip whose clock runs `clock_error` fast (0.05 is 5 %).

    It has its magnetometer if the recording has one, unless `magnetometer` says otherwise.
    `other_reading` takes the second view wherever the sources on a chip disagree.
    """
    kind = (CHIPS | UNSUPPORTED_CHIPS).get(name)
    if kind is None:
        raise AnywearError(f"Unknown chip '{name}'. Choose from: {', '.join(CHIPS)}.")
    has_mag = motion.has_mag if magnetometer is None else magnetometer
    return kind(motion, clock_error, identity, address, has_mag, other_reading)
