"""Finds the sensor, starts it and applies its calibration. Loaded only while it does so."""

from time import sleep_ms  # type: ignore[attr-defined]

from anywear_core import tables
from anywear_device import Fault, paths, unload
from anywear_device.chips import BURST_FRAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.sampler import Sampler

_INVENSENSE_ADDRESSES = (0x68, 0x69)
_ST_ADDRESSES = (0x6A, 0x6B)
# By the value of register 0x75. The MPU-6500 and the clones sold as MPU-6050 share its driver.
_MPU_NAMES = {
    0x68: "mpu6050", 0x70: "mpu6050", 0x72: "mpu6050", 0x74: "mpu6050", 0x75: "mpu6050",
    0x98: "mpu6050", 0x71: "mpu9250", 0x73: "mpu9250", 0x19: "mpu6886",
}  # fmt: skip
_ST_NAMES = {0x6C: "lsm6dsox", 0x6A: "lsm6ds3trc", 0x68: "lsm9ds1"}  # by register 0x0F
_ONE_Q14 = 1 << 14


def connect(sampler: "Sampler") -> None:
    """Give the sampler a started chip, its decoding table, and whatever else is wanted."""
    settings = {name: tables.text(value) for name, value in _load(paths.SETTINGS, sampler).items()}
    i2c, sink = sampler.i2c, sampler.sink
    if i2c is None:
        from anywear_device.bus import open_bus

        i2c = open_bus(settings)
        unload("bus")
    name, address, identity = _identify(i2c, settings)
    module = "mpu" if name.startswith("mpu") else name
    try:
        driver = __import__("anywear_device.chips." + module, None, None, ("Driver",)).Driver
    except ImportError:
        raise Fault("no-driver", name)
    chip = driver(i2c, address, name, identity)
    chip.start()

    calibration = {} if sampler.raw else _load(paths.CALIBRATION, sampler)
    mounting = calibration.get("mounting") if sink.classifies else None
    if "chip" in calibration and tables.text(calibration["chip"]) != name:
        _report(sampler, "calibration", "made for another chip")
        calibration = {}
    sampler.table = _decoding_table(chip, calibration)
    sampler.samples = tables.ints(BURST_FRAMES * 9)
    sampler.compass = sampler.adjust = None
    if sink.uses_mag and ("mag" in calibration or not sink.classifies):
        from anywear_device.compass import find_compass

        sampler.compass = find_compass(chip, calibration.get("mag"))
    if mounting:
        from anywear_device.mounting import turn

        sampler.adjust = lambda samples, count: turn(samples, count, mounting)
    if sink.uses_emg and not sampler.emg:
        from anywear_device.emg import attach

        sampler.emg = attach(sink, settings.get("emg", "").split())
    parts = [part for part in (chip, sampler.compass, sampler.emg) if part]
    sampler.poll_ms = min([part.poll_ms for part in parts] + [sink.poll_ms])
    sampler.chip, sampler.rate_mhz, sampler.fault = chip, chip.rate_mhz, None
    sink.set_rate(chip.rate_mhz)


def _load(path: str, sampler: "Sampler") -> "dict[str, Any]":
    try:
        with open(path, "rb") as file:
            return tables.load(file)
    except tables.DamagedFile:
        _report(sampler, "calibration" if path == paths.CALIBRATION else "settings", "damaged")
    except OSError:
        pass
    return {}


def _report(sampler: "Sampler", code: str, detail: str) -> None:
    if sampler.link:
        sampler.link.fault(code, detail)


def _identify(i2c: "Any", settings: "dict[str, str]") -> "tuple[str, int, int]":
    """Other parts share these addresses, so nothing is written to a device that is not known."""
    forced = settings.get("chip", "")
    strangers = []
    for address in _ST_ADDRESSES + _INVENSENSE_ADDRESSES:
        is_st = address in _ST_ADDRESSES
        try:
            first = _read(i2c, address, 0x00)
            identity = _read(i2c, address, 0x0F if is_st else 0x75)
            name = (_ST_NAMES if is_st else _MPU_NAMES).get(identity)
            if not is_st and not name and (first == 0xEA or _leave_bank(i2c, address)):
                name, identity = "icm20948", 0xEA
        except OSError:
            continue
        if forced and forced.startswith("lsm") == is_st:
            name = forced
        if name:
            return name, address, identity
        strangers.append("%02X:%02X:%02X" % (address, first, identity))
    if strangers:
        raise Fault("unsupported", " ".join(strangers))
    pins = "sda=%s scl=%s" % (settings.get("sda", "default"), settings.get("scl", "default"))
    raise Fault("no-sensor", pins + "".join([" %02X" % found for found in i2c.scan()[:8]]))


def _read(i2c: "Any", address: int, register: int) -> int:
    value = bytearray(1)
    i2c.readfrom_mem_into(address, register, value)
    return value[0]


def _leave_bank(i2c: "Any", address: int) -> bool:
    """An ICM-20948 keeps its register bank when the board restarts, and hides its ID there."""
    if _read(i2c, address, 0x7F) not in (0x10, 0x20, 0x30):
        return False
    i2c.writeto_mem(address, 0x7F, b"\x00")
    sleep_ms(1)
    return _read(i2c, address, 0x00) == 0xEA


def _decoding_table(chip: "Any", calibration: "dict[str, Any]") -> "Any":
    """See `decode` for the layout."""
    table = tables.ints(39)
    accel = calibration.get("accel", (0, 0, 0, _ONE_Q14, _ONE_Q14, _ONE_Q14))
    gyro = calibration.get("gyro", (0, 0, 0))
    for axis in range(3):
        sign = -1 if axis == 0 and chip.mirrored else 1
        trim = accel[3 + axis]
        for row, at, gain, offset in (
            (axis, chip.accel_at, chip.accel_gain * trim >> 14, accel[axis] * trim >> 14),
            (axis + 3, chip.gyro_at, chip.gyro_gain, gyro[axis]),
        ):
            at += 2 * axis
            high, low = (at, at + 1) if chip.big_endian else (at + 1, at)
            for column, value in enumerate((high, low, sign * gain, offset)):
                table[row * 6 + column] = value
    return table
