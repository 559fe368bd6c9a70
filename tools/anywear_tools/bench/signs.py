"""What recognising signs costs, from the timer's interrupt to the event.

The signs are made up: the cost depends on the model's size, hardly on the signal. The bench board
has no ADC or timer, so each tick is called by hand and a built-in function stands for `read_u16`.
"""

import ast
from dataclasses import dataclass

import numpy as np

from anywear.board import files_to_install
from anywear.board.virtual import in_turn
from anywear.chain.frames import to_samples
from anywear.model import Model
from anywear.model.training import train
from anywear.recognisers.cost import PICO_INSTRUCTIONS_PER_SECOND
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.signs.sampling import Sampling
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import Emg, Recording
from anywear_core.resample import RATE_HZ
from anywear_core.units import GRAVITY_MS2
from anywear_tools.cortex_m import CortexM

SETUPS = ((8, 200), (3, 1000), (8, 1000))  # channels and Hz: a Myo, a Pico's own pins, the limit

_IMU_HZ = 50
_SECONDS = 2.4  # of a made-up sign, with the rest around it
_SIGNS, _REPETITIONS = 26, 4

_MACHINE = b"""
class Pin:
    def __init__(self, name): pass
class ADC:
    def __init__(self, pin): self.read_u16 = ADC.source
class Timer:
    PERIODIC = 1
    def __init__(self, number): pass
    def init(self, mode, freq, callback, hard): Timer.tick = callback
"""
_RUN = """
import bench, gc, machine, micropython
from array import array
gc.collect()
free = gc.mem_free()
from anywear_device import MODEL_PATH, emg
from anywear_device.startup import load_engine
engine = load_engine(MODEL_PATH)
engine.set_rate(50000)
gc.collect()
heap = free - gc.mem_free()
per_step, channels = engine.recognisers[0].emg[:2]
raw, samples = array("H", range(per_step * channels)), array("i", range(18))
raw_file, sample_file = open("emg.bin", "rb"), open("imu.bin", "rb")
machine.ADC.source = None
feed = emg.attach(engine, ["26"] * channels)
readers, tick = feed.electrodes.readers, machine.Timer.tick
def run():
    ticking, steps = 0, []
    while sample_file.readinto(samples) and raw_file.readinto(raw):
        readers[:] = [iter(raw).__next__] * channels
        gc.collect()
        micropython.heap_lock()
        bench.restart()
        for _ in range(per_step):
            tick(None)
        ticking = bench.instructions()
        micropython.heap_unlock()
        bench.restart()
        assert feed.drain()
        engine.push(samples, 2)
        steps.append(bench.instructions())
    steps.sort()
    return ticking // per_step, steps[len(steps) // 2], steps[-1]
print((heap, run(), engine.results))
"""


@dataclass(frozen=True)
class Run:
    heap_bytes: int  # of the model, the chain and their buffers
    per_tick: int  # instructions
    per_step: int  # 40 ms of both streams, through the engine
    per_sign: int
    results: list[tuple[int, int, str, int, bool]]

    def per_second(self, rate_hz: int) -> int:
        """With a sign every two seconds."""
        return rate_hz * self.per_tick + RATE_HZ * self.per_step + self.per_sign // 2


def measure(board: CortexM) -> dict[str, int | float]:
    figures: dict[str, int | float] = {}
    for channels, rate_hz in SETUPS:
        recordings = made_up_signs(_SIGNS, _REPETITIONS, channels, rate_hz)
        model = train(recordings, Recipe(recogniser="signs"), validate=False)
        run = run_on(board, model, in_turn(recordings[:2]))
        per_second = run.per_second(rate_hz)
        own = {
            "instructions_per_tick": run.per_tick,
            "instructions_per_sign": run.per_sign,
            "instructions_per_second": per_second,
            "pico_cpu_percent": round(100 * per_second / PICO_INSTRUCTIONS_PER_SECOND, 1),
            "heap_bytes": run.heap_bytes,
        }
        figures |= {f"signs_{channels}x{rate_hz}hz_{name}": own[name] for name in own}
    return figures


def run_on(board: CortexM, model: Model, recording: Recording) -> Run:
    """Push a 50 Hz recording through the interrupt handler, which may not allocate, and engine."""
    raw = Sampling.stored_in(model.tables).read(recording, len(recording) * RATE_HZ // _IMU_HZ)
    signals = {"emg.bin": raw.astype("<u2").tobytes(), "imu.bin": to_samples(recording).tobytes()}
    board.put(files_to_install(model, board.architecture) | signals | {"machine.py": _MACHINE})
    try:
        board.reset()
        heap, (tick, step, longest_step), results = ast.literal_eval(board.run(_RUN, timeout=600))
    finally:
        board.run("import os; os.remove('machine.py')")
        board.reset()
    return Run(heap, tick, step, longest_step - step, results)


def made_up_signs(
    signs: int, repetitions: int, channels: int, rate_hz: int, seed: int = 0
) -> list[Recording]:
    """Each sign tilts the arm its own way and tenses its own muscles, for 1.3 s between rests."""
    noise = np.random.default_rng(seed)
    time, emg_time = (np.arange(round(_SECONDS * hz)) / hz for hz in (_IMU_HZ, rate_hz))
    swing, burst = (np.exp(-(((t - 1.1) / 0.65) ** 6))[:, None] for t in (time, emg_time))
    recordings = []
    for sign in list(range(signs)) * repetitions:
        style = np.random.default_rng(sign)
        up = [0, 0, 1] + swing * style.normal(0, 0.5, 3)
        accel = GRAVITY_MS2 * up / np.linalg.norm(up, axis=1, keepdims=True)
        gyro = np.gradient(swing, time, axis=0) * style.normal(0, 0.5, 3)
        accel, gyro = (v + noise.normal(0, 0.05, v.shape) for v in (accel, gyro))
        strength = 2 + burst * style.uniform(10, 60, channels)
        emg = Emg(emg_time, np.rint(strength * noise.normal(size=strength.shape)))
        labels = constant_labels(f"sign{sign}", len(time))
        recordings.append(Recording(time, accel, gyro, labels=labels, emg=emg))
    return recordings
