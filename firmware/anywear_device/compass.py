"""The magnetometers, with hard- and soft-iron correction. Loaded only if one is to be used.

None of them has a FIFO, so the sampler polls faster and holds each reading for a sample or two.
"""

from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.tables import ints
from anywear_core.units import LIMIT
from anywear_device.chips import Device

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The correction table: a row of (byte position, Q10 gain, offset) for each axis, then these.
_MATRIX = const(9)  # 3 × 3, Q12, each within ±2; its inputs are within ±2^15
_FIELD = const(18)  # the corrected reading
_TOLERANCE_PERCENT = const(15)  # of the field strength seen in calibration
_DISTRUST_POLLS = const(50)
_STALE_POLLS = const(25)


@viper
def _correct(data: ptr8, table: ptr32) -> int:
    """Returns the field's squared strength, in (µT / 2)², which is below 2^24."""
    strength = 0
    for axis in range(3):
        total = 0
        for source in range(3):
            at = table[3 * source]
            value = (((data[at + 1] << 8) | data[at]) ^ 0x8000) - 0x8000
            value = (value * table[3 * source + 1] >> 10) - table[3 * source + 2]
            if value > LIMIT:
                value = LIMIT
            if value < -LIMIT:
                value = -LIMIT
            total += value * table[_MATRIX + 3 * axis + source]
        total >>= 12
        if total > LIMIT:
            total = LIMIT
        if total < -LIMIT:
            total = -LIMIT
        table[_FIELD + axis] = total
        strength += (total >> 4) * (total >> 4)
    return strength


class Compass:
    """`state` is "on", "disturbed" or "lost". Unless it is on, samples get 0, 0, 0."""

    poll_ms = 20

    def __init__(self, device: Device, layout: "Any", calibration: "Any") -> None:
        """`layout` is the data's register and size, the axes, and the script that turns it off.

        The axes are a byte position and a gain for x, y and z of the accelerometer's frame.
        """
        register, size, axes, self._off = layout
        self.state = "on"
        self._device, self._register, self._data = device, register, bytearray(size)
        self._distrust = self._stale = self._strength = 0
        self._table = table = ints(21)
        for axis in range(3):
            table[3 * axis], table[3 * axis + 1] = axes[axis]
            table[3 * axis + 2] = calibration[axis] if calibration else 0
            for source in range(3):
                at = 3 * axis + source
                table[_MATRIX + at] = calibration[3 + at] if calibration else (axis == source) << 12
        self._least, self._most = 0, 1 << 29
        if calibration and calibration[12]:
            self._least = (calibration[12] * (100 - _TOLERANCE_PERCENT) // 1600) ** 2
            self._most = (calibration[12] * (100 + _TOLERANCE_PERCENT) // 1600) ** 2

    def fill(self, samples: "Any", count: int) -> None:
        self._read()
        trusted = self.state == "on"
        for at in range(6, 9 * count, 9):
            for axis in range(3):
                samples[at + axis] = self._table[_FIELD + axis] if trusted else 0

    def stop(self) -> None:
        """Or it would go on drawing current under a model that has no use for it."""
        try:
            self._device.run(self._off)
        except OSError:
            pass

    def _read(self) -> None:
        data = self._data
        try:
            self._device.i2c.readfrom_mem_into(self._device.address, self._register, data)
            fresh = data[0] & (0x08 if len(data) == 7 else 0x01)
        except OSError:
            fresh = 0
        self._stale = 0 if fresh else min(self._stale + 1, _STALE_POLLS)
        if fresh:
            overflowed = len(data) > 7 and data[-1] & 0x08
            if overflowed or not self._least <= _correct(data, self._table) <= self._most:
                self._distrust = _DISTRUST_POLLS
            elif self._distrust:
                self._distrust -= 1
        if self._stale == _STALE_POLLS:
            self.state = "lost"
        else:
            self.state = "disturbed" if self._distrust else "on"


def find_compass(chip: "Any", calibration: "Any") -> "Compass | None":
    """Start the magnetometer that goes with this chip, if it is there."""
    if chip.name in ("mpu9250", "icm20948"):
        start, addresses = (_ak8963 if chip.name == "mpu9250" else _ak09916), [0x0C]
    elif chip.name[:3] in ("lsm", "ism"):
        start, addresses = (_lsm9ds1 if chip.name == "lsm9ds1" else _lis3mdl), [0x1C, 0x1E]
    else:
        return None
    for address in addresses:
        device = Device(chip.i2c, address)
        try:
            layout = start(device)
        except OSError:
            continue
        if layout:
            return Compass(device, layout, calibration)
    return None


_AK_GAIN = const(4915)  # 0.15 µT a count


def _ak8963(device: Device) -> "Any":
    if device.read_byte(0x00) != 0x48:
        return None
    device.run(b"\x0a\x00\x0a\x0a\x0f\x0a")  # off, then the fuse ROM
    x, y, z = [_AK_GAIN * (device.read_byte(0x10 + axis) + 128) >> 8 for axis in range(3)]
    device.run(b"\x0a\x00\x0a\x0a\x16\x0a")  # off, then 16 bits at 100 Hz
    return 0x02, 8, ((3, y), (1, x), (5, -z)), b"\x0a\x00\x00"


def _ak09916(device: Device) -> "Any":
    if device.read_byte(0x01) != 0x09:
        return None
    device.run(b"\x31\x00\x0a\x31\x08\x0a")  # off, then 100 Hz
    return 0x10, 9, ((1, _AK_GAIN), (3, -_AK_GAIN), (5, -_AK_GAIN)), b"\x31\x00\x00"


def _lis3mdl(device: Device, gain: int = 479) -> "Any":  # 6842 counts a gauss
    if device.read_byte(0x0F) != 0x3D:
        return None
    # Reset; 80 Hz at high performance; ±4 gauss; whole readings only; continuous.
    device.run(b"\x21\x04\x0a\x20\x5c\x00\x21\x00\x00\x23\x08\x00\x24\x40\x00\x22\x00\x14")
    return 0x80 | 0x27, 7, ((1, gain), (3, gain), (5, gain)), b"\x22\x03\x00"  # bit 7: a burst


def _lsm9ds1(device: Device) -> "Any":
    return _lis3mdl(device, 459)  # 0.14 milligauss a count
