"""Finds which sensor is on a bus, by reading. Clocks, chargers and memories share its addresses.

It imports nothing of ours, so that the host can run it on a blank board.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_AT_68 = b"\x68\x69"
_AT_6A = b"\x6a\x6b"
_AT_18 = b"\x18\x19"
_AT_53 = b"\x53\x1d"
ADDRESSES = _AT_6A + _AT_68 + _AT_18 + _AT_53  # a gyroscope is preferred

# An ID in register 0 needs further signs: there a clock shows its seconds, and a memory anything.
_BOSCH = b"\x40\x40\x00\x41\xf0\x00\x42\x30\x20\x43\xf0\x00"  # usual filters; reserved bits

# Name, driver, addresses, the ID's register, the IDs, and further signs: triples of a register, a
# mask, and the value under that mask. The first that fits is taken, since register 0 of an MPU is
# factory trim, and can look like another chip's ID.
SENSORS = (
    ("lsm6dsox", "lsm6dsox", _AT_6A, 0x0F, b"\x6c", b""),
    ("lsm6dso32", "lsm6dsox", _AT_6A, 0x0F, b"", b""),  # it has the LSM6DSOX's ID
    ("ism330dhcx", "lsm6dsox", _AT_6A, 0x0F, b"\x6b", b""),
    ("lsm6ds3trc", "lsm6ds3trc", _AT_6A, 0x0F, b"\x6a", b""),
    ("lsm6ds3", "lsm6ds3trc", _AT_6A, 0x0F, b"\x69", b""),
    ("lsm9ds1", "lsm9ds1", _AT_6A, 0x0F, b"\x68", b""),
    ("qmi8658", "qmi8658", _AT_6A, 0x00, b"\x05", b"\x01\xe0\x60"),  # its revision
    ("mpu6050", "mpu", _AT_68, 0x75, b"\x68\x70\x72\x74\x75\x98", b""),  # the MPU-6500; clones
    ("mpu9250", "mpu", _AT_68, 0x75, b"\x71\x73", b""),
    ("mpu6886", "mpu", _AT_68, 0x75, b"\x19", b""),
    ("icm42688", "icm426xx", _AT_68, 0x75, b"\x47", b""),
    ("icm42670", "icm426xx", _AT_68, 0x75, b"\x67", b""),
    ("icm20948", "icm20948", _AT_68, 0x00, b"\xea", b""),
    ("bmi270", "bosch", _AT_68, 0x00, b"\x24", _BOSCH),
    ("bmi160", "bosch", _AT_68, 0x00, b"\xd1", _BOSCH),
    ("lis3dh", "lis3dh", _AT_18, 0x0F, b"\x33", b""),
    ("adxl345", "adxl345", _AT_53, 0x00, b"\xe5", b"\x2c\xe0\x00\x2d\xc0\x00\x39\x40\x00"),
)
WITHOUT_GYROSCOPE = ("lis3dh", "adxl345")

# An ICM-20948 keeps its bank when the board restarts, and hides its ID there. These are the signs
# of bank 2, the only other that our driver enters: its number, filters on, reserved bits clear.
_ICM20948_IN_BANK_2 = b"\x7f\xff\x20\x01\xc1\x01\x14\xc1\x01\x09\xfe\x00\x10\xf0\x00"


def identify(i2c: "Any", named: str = "") -> "tuple[Any, list[str]]":
    """The sensor's name, driver, address and ID, or None; and what else answers.

    A `named` sensor is taken whatever its ID says: where one is known, or else where any answers.
    """
    strangers: list[str] = []
    taken = None
    for address in ADDRESSES:
        rows = [row for row in SENSORS if bytes([address]) in row[2]]
        try:
            known = _recognise(i2c, address, rows)
            first, identity = _read(i2c, address, 0x00), _read(i2c, address, rows[0][3])
        except OSError:
            continue
        wanted = [row[:2] for row in rows if row[0] == named]
        if known:
            return (wanted[0] if wanted else known[:2]) + (address, known[2]), strangers
        if wanted and not taken:
            taken = wanted[0] + (address, identity)
        strangers.append("%02X:%02X:%02X" % (address, first, identity))
    return taken, strangers


def _recognise(i2c: "Any", address: int, rows: "Any") -> "Any":
    for name, driver, _, register, identities, signs in rows:
        identity = _read(i2c, address, register)
        if bytes([identity]) in identities and _shows(i2c, address, signs):
            # Some devices answer the same whatever is asked.
            echo = bytes([register + 1, 0xFF, identity, register + 2, 0xFF, identity])
            if not _shows(i2c, address, echo):
                return name, driver, identity
    if bytes([address]) in _AT_68 and _shows(i2c, address, _ICM20948_IN_BANK_2):
        return "icm20948", "icm20948", 0xEA
    return None


def _shows(i2c: "Any", address: int, signs: bytes) -> bool:
    for at in range(0, len(signs), 3):
        if _read(i2c, address, signs[at]) & signs[at + 1] != signs[at + 2]:
            return False
    return True


def _read(i2c: "Any", address: int, register: int) -> int:
    value = bytearray(1)
    i2c.readfrom_mem_into(address, register, value)
    return value[0]
