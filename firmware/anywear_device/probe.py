"""Finds the sensor, starts it and applies its calibration."""

from anywear_core import tables
from anywear_device import Fault, stored
from anywear_device.bus import open_bus
from anywear_device.identify import identify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.link import Link

_ONE_Q14 = 1 << 14


def connect(
    sink: "Any", i2c: "Any", link: "Link | None", settings: "dict[str, str]", raw: bool
) -> "tuple[Any, Any, Any, Any]":
    """A started chip and its decoding table; then a compass and a mounting, or None for each."""
    chip = _find_chip(i2c, settings)
    # A sink that does not say otherwise gets all axes, at the full rate.
    gyro = getattr(sink, "uses_gyro", True)
    chip.start(gyro, getattr(sink, "is_slow", False))
    if gyro and sink.classifies and chip.gyro_at is None:
        raise Fault("no-gyroscope", chip.name)
    calibration = {} if raw else stored.calibration(link)
    mounting = calibration.get("mounting") if sink.classifies else None
    if "chip" in calibration and tables.text(calibration["chip"]) != chip.name:
        if link:
            link.fault("calibration", "made for another chip")
        calibration = {}
    compass = None
    if sink.uses_mag and ("mag" in calibration or not sink.classifies):
        try:
            from anywear_device.compass import find_compass
        except ImportError:  # there was no room for it
            pass
        else:
            compass = find_compass(chip, calibration.get("mag"))
    return chip, _decoding_table(chip, calibration), compass, mounting


def _find_chip(i2c: "Any", settings: "dict[str, str]") -> "Any":
    try:
        i2c = i2c or open_bus(settings)
    except (ValueError, TypeError) as error:
        raise Fault("pins", str(error))
    found, strangers = identify(i2c, settings.get("chip", "")) if i2c else (None, [])
    if not found:
        if strangers:
            raise Fault("unsupported", " ".join(strangers))
        pins = "sda=%s scl=%s" % (settings.get("sda", "default"), settings.get("scl", "default"))
        others = i2c.scan()[:8] if i2c else ()
        raise Fault("no-sensor", pins + "".join([" %02X" % address for address in others]))
    name, module, address, identity = found
    try:
        driver = __import__("anywear_device.chips." + module, None, None, ("Driver",)).Driver
    except ImportError:
        raise Fault("no-driver", name)
    return driver(i2c, address, name, identity)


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
            if at is None:
                continue  # a row of zeros gives zeros
            at += 2 * axis
            high, low = (at, at + 1) if chip.big_endian else (at + 1, at)
            for column, value in enumerate((high, low, sign * gain, offset)):
                table[row * 6 + column] = value
    return table
