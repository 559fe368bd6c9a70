"""The checks of `anywear doctor`. They change no file on the board."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from anywear.board.calibrate.calibration import SENSORS
from anywear.board.calibrate.fitting import is_still
from anywear.board.install.bundle import MAIN, fingerprint, loader_files
from anywear.board.install.facts import Facts, ask_facts
from anywear.board.install.installer import UNPACKED, Installer
from anywear.board.install.pack import describe
from anywear.board.install.update import LEAST_FREE_BYTES
from anywear.board.link import advice
from anywear.board.link.repl import Repl
from anywear.board.record.samples import SampleStream
from anywear.support.errors import AnywearError
from anywear.support.text import printable
from anywear_core.units import GRAVITY_MS2
from anywear_device import MODEL_PATH, paths
from anywear_device.loader import HEAD_BYTES

_ABOUT_BYTES = 100
_SAMPLING_SECONDS = 4.5  # the board reports its rate every 2 s
_MOST_CLOCK_ERROR = 0.1
_GRAVITY_ERRORS = (0.05, 0.2)  # worth calibrating; beyond calibration
_MOVING_GRAVITY = (0.6, 3)  # g, as a mean, for anything from sitting to running


@dataclass(frozen=True)
class Finding:
    subject: str
    verdict: Literal["ok", "warn", "FAIL"]
    text: str


def examine(port: str | None) -> Iterator[Finding]:
    """A failure that later checks depend on is the last finding."""
    subject = "port"
    try:
        with Repl(port) as repl:
            yield Finding(subject, "ok", repl.port)
            subject = "MicroPython"
            facts = ask_facts(repl)
            facts.require_supported()
            yield Finding(subject, "ok", printable(f"{facts.release} on {facts.machine}"))
            subject = "firmware"
            installer = Installer(repl, facts)
            yield _firmware(installer)
            subject = "model"
            yield from _model(repl, installer, facts)
            yield _calibration(installer)
            subject = "chip"
            yield from _sensor(SampleStream(repl))
    except AnywearError as error:
        yield Finding(subject, "FAIL", str(error))


def _firmware(installer: Installer) -> Finding:
    is_packed = paths.FIRMWARE in installer.present
    if not is_packed and not any(path.startswith(UNPACKED) for path in installer.present):
        raise AnywearError("anywear is not installed. Run `anywear flash`.")
    if MAIN not in installer.present:
        return Finding("firmware", "FAIL", "There is no main.py to start it. Run `anywear flash`.")
    if is_packed:
        opening = installer.repl.call("opening", paths.FIRMWARE, _ABOUT_BYTES)
        about = describe(opening, installer.repl.call("digest", paths.FIRMWARE, HEAD_BYTES)[1])
        if about is None:
            raise AnywearError("The firmware on the board is damaged. Run `anywear flash`.")
        version, _, form = about.partition(" ")
        if version == fingerprint() and not installer.changed(loader_files()):
            own = ", under your own main.py" if installer.has_foreign_main() else ""
            return Finding("firmware", "ok", printable(f"{form}{own}"))
    return Finding("firmware", "warn", "It is changed, or of another version. Run `anywear flash`.")


def _model(repl: Repl, installer: Installer, facts: Facts) -> Iterator[Finding]:
    code, detail = repl.call("self_test", MODEL_PATH)
    if code:
        subject = "memory" if code == "memory" else "model"
        yield Finding(subject, "FAIL", advice.explain(code, printable(str(detail))))
        return
    yield Finding("model", "ok", f"passed its self-test; {installer.present[MODEL_PATH][0]} bytes")
    free = f"{detail // 1024} of {facts.heap_bytes // 1024} KB free with the model loaded"
    if detail < LEAST_FREE_BYTES:
        yield Finding("memory", "FAIL", f"Only {free}. {advice.SMALLER_MODEL}")
    else:
        yield Finding("memory", "ok", f"{free}; {installer.free_bytes // 1024} KB of flash free")


def _calibration(installer: Installer) -> Finding:
    stored = [name for name in (*SENSORS, "mounting") if name in installer.calibration]
    if paths.CALIBRATION in installer.present and not installer.calibration.keys() & {
        "chip",
        *stored,
    }:
        return Finding("calibration", "warn", "None is usable. Run `anywear calibrate`.")
    return Finding(
        "calibration", "ok", ", ".join(stored) or "none; `anywear calibrate` is optional"
    )


def _sensor(stream: SampleStream) -> Iterator[Finding]:
    nominal = next(iter(stream)).rate_mhz / 1000
    take = stream.take(_SAMPLING_SECONDS)
    status = stream.status
    has_mag = status.get("mag", "off") != "off"
    chip = f"{status.get('chip')}, ID 0x{status.get('id')}, {'nine' if has_mag else 'six'} axes"
    troubles = [text for code, text in stream.faults.items() if code != "calibration"]
    if troubles or take.lost:
        lost = f"{take.lost} samples were lost on the serial line. Try another cable."
        yield Finding("chip", "FAIL", f"{chip}. {troubles[0] if troubles else lost}")
    elif status.get("bus_errors", "0") != "0":
        yield Finding("chip", "warn", f"{chip}, with I2C errors. Shorten or reseat its wires.")
    elif has_mag and status["mag"] != "on":
        yield Finding(
            "chip", "warn", f"{chip}; the magnetometer is {status['mag']}. Recalibrate it."
        )
    else:
        yield Finding("chip", "ok", chip)
    yield _rate(int(status.get("rate_mhz", 0)) / 1000, nominal)
    yield _gravity(take.values())


def _rate(measured: float, nominal: float) -> Finding:
    text = f"{measured:.1f} Hz measured, {nominal:.1f} Hz nominal"
    if not measured:
        return Finding("rate", "FAIL", "The sensor did not run long enough. Check its wires.")
    if abs(measured / nominal - 1) > _MOST_CLOCK_ERROR:
        return Finding("rate", "warn", f"{text}. That is allowed for, but may be a counterfeit's.")
    return Finding("rate", "ok", text)


def _gravity(values: np.ndarray) -> Finding:
    size = float(np.linalg.norm(values[:, :3], axis=1).mean())
    text, error = f"{size:.2f} m/s²", abs(size / GRAVITY_MS2 - 1)
    wrong = f"{text}, where 9.81 is right. The chip may be a counterfeit, or --chip the wrong one."
    if not is_still(values):
        if _MOVING_GRAVITY[0] < size / GRAVITY_MS2 < _MOVING_GRAVITY[1]:
            return Finding("gravity", "ok", f"{text} in motion; lay it still for a closer check")
        return Finding("gravity", "FAIL", wrong)
    if error > _GRAVITY_ERRORS[1]:
        return Finding("gravity", "FAIL", wrong)
    if error > _GRAVITY_ERRORS[0]:
        return Finding("gravity", "warn", f"{text}, where 9.81 is right. Run `anywear calibrate`.")
    return Finding("gravity", "ok", f"{text} at rest")
