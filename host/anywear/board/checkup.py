"""The checks of `anywear doctor`. They change no file on the board."""

from collections.abc import Iterator
from dataclasses import dataclass

from anywear.board import gravity
from anywear.board.calibrate.calibration import SENSORS
from anywear.board.install.bundle import MAIN, fingerprint, loader_files
from anywear.board.install.facts import Facts, ask_facts
from anywear.board.install.installer import UNPACKED, Installer
from anywear.board.install.pack import describe
from anywear.board.install.presets import Settings, settle
from anywear.board.install.search import find_sensor
from anywear.board.install.update import LEAST_FREE_BYTES
from anywear.board.link import advice
from anywear.board.link.repl import Repl
from anywear.board.record.samples import SampleStream
from anywear.support.errors import AnywearError
from anywear.support.text import printable
from anywear_device import MODEL_PATH, paths
from anywear_device.loader import HEAD_BYTES

_ABOUT_BYTES = 100
_SAMPLING_SECONDS = 4.5  # the board reports its rate every 2 s
_MOST_CLOCK_ERROR = 0.1
_SHOWN_SAMPLES = 12
_COUNTERS = ("rate_mhz", "mag", "bias", "gaps", "bus_errors")
_TIMED_SECONDS = 10


@dataclass(frozen=True)
class Finding:
    subject: str
    verdict: gravity.Verdict
    text: str


def examine(port: str | None, in_detail: bool = False) -> Iterator[Finding]:
    """A failure that later checks depend on is the last finding.

    `in_detail` adds what a bug report needs: the build, pins, counters, samples and timings.
    """
    subject = "port"
    try:
        with Repl(port) as repl:
            yield Finding(subject, "ok", repl.port)
            subject = "MicroPython"
            facts = ask_facts(repl)
            if in_detail:
                yield _build(facts)
            facts.require_supported()
            yield Finding(subject, "ok", printable(f"{facts.release} on {facts.machine}"))
            subject = "firmware"
            installer = Installer(repl, facts)
            settings = settle(installer.stored_settings(), facts.machine, None, Settings())
            search = find_sensor(repl, facts.machine, settings)
            pins = search.settings.sda, search.settings.scl
            where = f"The {search.chip} answers" + " on SDA {} and SCL {}".format(*pins) * all(pins)
            if search.chip and not _is_installed(installer):
                yield Finding("chip", "ok", where)
            yield _firmware(installer)
            subject = "model"
            model = list(_model(repl, installer, facts))
            yield from model
            yield _calibration(installer)
            subject = "chip"
            if pins != (settings.sda, settings.scl):
                raise AnywearError(f"{where}, where the board does not look. Run `anywear flash`.")
            if in_detail:
                yield _settings(settings)
            yield from _sensor(SampleStream(repl), in_detail)
            if in_detail and model[0].verdict == "ok":
                subject = "timings"
                repl.interrupt()
                yield _timings(repl)
    except AnywearError as error:
        yield Finding(subject, "FAIL", str(error))


def _build(facts: Facts) -> Finding:
    text = (
        f"{facts.machine}; {facts.architecture or 'no architecture'}, .mpy {facts.mpy:#x}, "
        f"{'with' if facts.viper else 'no'} viper; {facts.hertz // 1_000_000} MHz; "
        f"{facts.flash_bytes // 1024} KB of {facts.filesystem}; "
        f"modules: {', '.join(facts.modules) or 'none'}"
    )
    return Finding("build", "ok", printable(text))


def _settings(settings: Settings) -> Finding:
    given = settings.given() | ({"ble": "on"} if settings.ble else {})  # its name may be a person's
    return Finding("settings", "ok", " ".join(map("=".join, given.items())) or "none")


def _is_installed(installer: Installer) -> bool:
    return any(path.startswith((paths.FIRMWARE, *UNPACKED)) for path in installer.present)


def _firmware(installer: Installer) -> Finding:
    if not _is_installed(installer):
        raise AnywearError("anywear is not installed. Run `anywear flash`.")
    if MAIN not in installer.present:
        return Finding("firmware", "FAIL", "There is no main.py to start it. Run `anywear flash`.")
    if paths.FIRMWARE in installer.present:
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


def _sensor(stream: SampleStream, in_detail: bool) -> Iterator[Finding]:
    nominal = next(iter(stream)).rate_mhz / 1000
    take = stream.take(_SAMPLING_SECONDS)
    status = stream.status
    has_mag = status.get("mag", "off") != "off"
    values = take.values()
    axes = "nine" if has_mag else "six" if values[:, 3:6].any() else "three"
    chip = f"{status.get('chip')}, ID 0x{status.get('id')}, {axes} axes"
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
    yield Finding("gravity", *gravity.judge(values))
    if in_detail:
        yield Finding("status", "ok", " ".join(f"{key}={status.get(key)}" for key in _COUNTERS))
        rows = ["".join(f"{value:z8.2f}" for value in row) for row in values[:_SHOWN_SAMPLES]]
        yield Finding("samples", "ok", "\n".join(["in m/s², rad/s and µT", *rows]))


def _rate(measured: float, nominal: float) -> Finding:
    text = f"{measured:.1f} Hz measured, {nominal:.1f} Hz nominal"
    if not measured:
        return Finding("rate", "FAIL", "The sensor did not run long enough. Check its wires.")
    if abs(measured / nominal - 1) > _MOST_CLOCK_ERROR:
        return Finding("rate", "warn", f"{text}. That is allowed for, but may be a counterfeit's.")
    return Finding("rate", "ok", text)


def _timings(repl: Repl) -> Finding:
    start_ms, awake_ms, longest_ms, collection_ms = repl.call("timings", _TIMED_SECONDS)
    text = (
        f"{start_ms} ms to load and test the model; awake for {awake_ms} ms in {_TIMED_SECONDS} s; "
        f"the longest poll took {longest_ms} ms, and a garbage collection {collection_ms} ms"
    )
    return Finding("timings", "ok", text)
