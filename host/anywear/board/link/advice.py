"""What each of the firmware's faults means, and what to do about it."""

import re

SMALLER_MODEL = "Train a smaller one: lower `anywear train --budget`, or use a linear classifier."
UNCALIBRATED_COMPASS = (
    "The model can use a magnetometer, but none is calibrated, so the board runs on six axes. "
    "Run `anywear calibrate`."
)

FATAL = {"model-missing", "model-damaged", "self-test", "memory", "crash"}
HOPELESS = {
    "unsupported",
    "no-driver",
    "no-gyroscope",
    "pins",
    "emg",
}  # the firmware tries again, but in vain
NO_SENSOR = {"no-sensor", "bus", *HOPELESS}

_ADVICE = {
    "model-missing": "The board has no model. Run `anywear flash`.",
    "model-damaged": "The model on the board is damaged ({}). Run `anywear flash`.",
    "self-test": "The model failed its self-test on the board; the sensor is not at fault. "
    "Run `anywear flash`.",
    "memory": f"The model does not fit the board's memory. {SMALLER_MODEL}",
    "crash": "The firmware stopped with {}. Run `anywear flash` to repair it.",
    "no-sensor": "No sensor answers ({}). Check its wires and power, and run `anywear flash`, "
    "which looks on the usual pins; or give them with `--board NAME` or `--sda PIN --scl PIN`.",
    "unsupported": "Unsupported sensor: {}. If it is a copy of a supported chip, name that with "
    "`anywear flash --chip NAME`.",
    "no-driver": "The board has no driver for its {}. Run `anywear flash`; a small board gets only "
    "the driver of the chip that it has then.",
    "no-gyroscope": "The model needs a gyroscope, and the {} has none. Run `anywear flash` without "
    "--model, or train one with --accel-only.",
    "pins": "The board refuses the pins ({}). Give the right ones with `anywear flash`; "
    "see its --help.",
    "bus": "The sensor stopped answering, and is being restarted. Check its wires.",
    "silent": "The sensor stopped sampling, and is being restarted. Check its power.",
    "frozen": "The sensor is frozen on one value, and is being restarted. Check its power.",
    "rate": "The sensor samples at the wrong rate ({}), and is being restarted. It may be a "
    "counterfeit.",
    "overflow": "The sensor's FIFO overflowed: {}. The board was busy for too long.",
    "emg": "The model needs EMG ({}). Give a pin for each channel with `anywear flash --emg-pins`.",
    "calibration": "The board's calibration is ignored: {}. Run `anywear calibrate`.",
    "diary": "The board is not keeping its diary ({}). Free some of its flash, and run "
    "`anywear flash`.",
    "settings": "The board's pin settings are ignored: {}. Run `anywear flash`.",
}

# Known, but with no driver: by address family and the value of register 0x00.
_BY_FIRST_REGISTER = {(0x18, 0x13): "BMA423"}


def explain(code: str, detail: str) -> str:
    if code == "crash" and (
        missing := re.search(r"no module named 'anywear_device\.(\w+)", detail)
    ):
        return f"The board's flash had no room for the firmware's `{missing[1]}` module."
    if code == "unsupported":
        detail = ", ".join(map(_name_chip, detail.split()))
    return _ADVICE.get(code, f"The board reports the fault '{code}': {{}}.").replace("{}", detail)


def explain_refusal(code: str, detail: str) -> str:
    """For a new model that `flash` has tried, where flashing again is no remedy."""
    if code == "memory":
        return explain(code, detail)
    return (
        f"The model failed its self-test on the board ({detail}), so it is not installed. Train "
        "it again with this version of anywear, or install a current MicroPython."
    )


def _name_chip(reading: str) -> str:
    try:
        address, first, identity = (int(part, 16) for part in reading.split(":"))
    except ValueError:
        return reading
    name = _BY_FIRST_REGISTER.get((address & ~1, first))
    return f"{name or f'a chip with ID 0x{identity:02X}'} at address 0x{address:02X}"
