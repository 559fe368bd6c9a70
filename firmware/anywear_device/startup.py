"""Work that is done once at boot."""

import gc
import os

from anywear_core import tables
from anywear_core.engine import Engine, core_module
from anywear_core.selftest import passes
from anywear_device import Fault, paths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.link import Link

_NOMINAL_RATE_MHZ = 56_000  # until the sensor is known; the engine follows up to 70 Hz


def begin(link: "Link", i2c: "Any") -> None:
    """Greet the host, and make the untethered recording if one is asked for."""
    link.send("hello", "anywear")
    try:
        os.stat(paths.JOB)
    except OSError:
        return
    from anywear_device.untethered import record_job

    record_job(link, i2c)


def _import_parts(model: "dict[str, Any]") -> None:
    """Ahead of their use: each nested import takes nearly a kilobyte of a Pico's 8 KB of stack."""
    for table in ("estimator", "activity.transform", "activity.classifier", "recognisers"):
        for name in tables.text(model.get(table, b"")).split():
            core_module(name)


def load_engine(path: str) -> "Any":
    """The model's engine, once the file's checksum and its known-answer test have passed."""
    try:
        gc.collect()
        with open(path, "rb") as file:
            model = tables.load(file)
        _import_parts(model)
        gc.collect()
        passed = passes(model)
    except OSError:
        raise Fault("model-missing", path)
    except tables.DamagedFile as error:
        raise Fault("model-damaged", str(error))
    if not passed:
        raise Fault("self-test", "wrong answer")
    gc.collect()
    engine: Any = Engine(model, _NOMINAL_RATE_MHZ)
    # Events are wanted promptly; windows can wait, which costs less.
    engine.is_slow = tables.text(model["recognisers"]) == "activity"
    engine.poll_ms = 600 if engine.is_slow else 100
    engine.uses_gyro = model["chain"][2] > 3
    engine.classifies = True
    engine.uses_emg = "signs.emg" in model
    return engine
