"""The cost of the whole firmware, and of each stage beside the same chain in floats."""

from array import array
from dataclasses import replace

import numpy as np

from anywear.board import files_to_install
from anywear.board.diary.switch import USUAL_DAY_BYTES
from anywear.chain.frames import FRAME_SECONDS, to_samples
from anywear.chain.modules import with_imports
from anywear.model import Model
from anywear.recordings.recording import Recording
from anywear_core import tables
from anywear_device import paths
from anywear_tools.bench.programs import run_program
from anywear_tools.cortex_m import CortexM
from anywear_tools.cortex_m.board import DEFAULT_HEAP_KB, BoardError
from anywear_tools.cortex_m.canned_bus import canned_files

FLOAT_HEAP_KB = 500  # the float chain does not fit a Pico

_STAGE_RATE_HZ = 26
_STAGE_WINDOWS, _FLOAT_WINDOWS = 40, 5  # a walk's first windows cost the wearing far more
_WINDOW_STAGES = ("transform", "features", "classifier", "wearing")  # floats have no wearing
_HEAP_TRIAL_SECONDS = 40
_HEAP_STEP_KB = 0.25
_BOOT_AND_LABEL = """
from anywear_device import app
def halt(link, error): raise error  # it would report a lack of memory, and wait for ever
app.halt = halt
try: app.run(Bus(True))
except SystemExit: pass
"""
_PREAMBLE = "import bench, gc; from canned_bus import Bus"


def whole(cpu: str, model: Model, motion: Recording, seconds: float) -> dict[str, float]:
    """Instructions a second, garbage collection included, and the free memory lost meanwhile."""
    with CortexM(cpu) as board:
        board.put(files_to_install(model, board.architecture) | canned_files(motion))
        run = run_program(board, "whole", int(np.ceil(seconds / hop_seconds(model))))
    return {
        "instructions_per_second": round(run["instructions"] / run["seconds"]),
        "seconds_of_signal": round(run["seconds"]),
        "free_bytes_lost": run["free_bytes_lost"],
        "steps": run["steps"],
    }


def peak_heap_bytes(model: Model, motion: Recording) -> int:
    """The most that is ever in use on the M0, from import and self-test to writing the diary.

    A collection is forced at every allocation, so that no passing peak is missed.
    """
    with CortexM("m0") as board:
        board.put(_heap_trial_files(model, motion))
        board.reset()
        before = board.run(f"{_PREAMBLE}; gc.collect(); print(gc.mem_alloc()); bench.peak()")
        printed = board.run(f"gc.threshold(1){_BOOT_AND_LABEL}print(bench.peak())", 600)
    return int(printed.splitlines()[-1]) - int(before)


def smallest_heap_bytes(model: Model, motion: Recording) -> int:
    """The smallest heap in which that works. Fragmentation puts it above the peak."""
    files = _heap_trial_files(model, motion)
    guess = model.cost.ram_bytes / 1024
    failing, working, found = 0.9 * guess, min(1.2 * guess, DEFAULT_HEAP_KB), None
    while working - failing > _HEAP_STEP_KB:
        trial = (failing + working) / 2
        if size := _heap_that_works(trial, files):
            working, found = trial, size
        else:
            failing = trial
    if found is None:
        raise BoardError(f"The firmware does not run in {working:.0f} KB of heap.")
    return found


def _heap_trial_files(model: Model, motion: Recording) -> dict[str, bytes]:
    opening = motion.rows(slice(0, round(_HEAP_TRIAL_SECONDS * motion.rate)))
    switch = tables.pack({"room": array("i", [USUAL_DAY_BYTES])})
    return files_to_install(model, "armv6m") | canned_files(opening) | {paths.DIARY: switch}


def _heap_that_works(heap_kb: float, files: dict[str, bytes]) -> int | None:
    with CortexM("m0", heap_kb) as board:
        board.put(files)
        board.reset()
        try:
            board.run(_PREAMBLE)
            lines = board.run(
                _BOOT_AND_LABEL + "print(gc.mem_alloc() + gc.mem_free())"
            ).splitlines()
        except BoardError as error:
            # MicroPython takes a lack of memory, while it seeks a module, for a lack of the module.
            if "MemoryError" not in str(error) and "ImportError" not in str(error):
                raise
            return None
    return int(lines[-1]) if any(" label " in line for line in lines[-3:]) else None


def stages(cpu: str, model: Model, motion: Recording, is_float: bool) -> dict[str, int]:
    """Instructions a second in the steady state: per-window stages are spread over a hop."""
    length, hop, _ = model.tables["activity.window"]
    windows = _FLOAT_WINDOWS if is_float else _STAGE_WINDOWS
    seconds = np.ceil(((length + (windows - 1) * hop) * FRAME_SECONDS + 0.25) * 2) / 2
    time = motion.time[0] + np.arange(round(seconds * _STAGE_RATE_HZ)) / _STAGE_RATE_HZ
    looped = motion.time[0] + (time - motion.time[0]) % (motion.time[-1] - motion.time[0])
    samples = to_samples(replace(motion, mag=None).at(looped))
    modules = model.device_modules() + with_imports(["units", *["reference.chain"] * is_float])
    with CortexM(cpu, FLOAT_HEAP_KB if is_float else DEFAULT_HEAP_KB) as board:
        board.install(f"anywear_core.{name}" for name in modules)
        board.put({"model.bin": model.device_bytes(), "samples.bin": samples.tobytes()})
        totals = run_program(board, "stages", is_float)
    per_window = {name: totals.get(name, 0) for name in _WINDOW_STAGES}
    per_frame = {name: totals[name] for name in ("resampling", "orientation")}
    rates = {name: total / seconds for name, total in per_frame.items()}
    rates |= {n: total / windows / hop_seconds(model) for n, total in per_window.items()}
    rates["glue"] = max(0, totals["chain"] - sum((per_window | per_frame).values())) / seconds
    return {name: round(rate) for name, rate in (rates | {"chain": sum(rates.values())}).items()}


def hop_seconds(model: Model) -> float:
    return float(model.tables["activity.window"][1] * FRAME_SECONDS)
