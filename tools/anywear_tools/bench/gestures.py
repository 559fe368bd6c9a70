"""What ten gestures cost, from the sensor's samples to the events.

The work depends on how many partial matches stay alive, so the gestures are real movement: three
seconds each of the demo's shoulder exercises, played one after another.
"""

import ast
from dataclasses import dataclass, replace

import numpy as np

from anywear.board import files_to_install
from anywear.board.virtual import in_turn
from anywear.chain.field import on_another_sensor
from anywear.chain.frames import to_samples
from anywear.model import Model
from anywear.model.training import train_gestures as train
from anywear.recognisers.cost import PICO_INSTRUCTIONS_PER_SECOND
from anywear.recognisers.gestures.tables import HEAD_START, NO_PRUNING, ROW_INTS
from anywear.recordings import ReadOptions, load_demo
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import Recording
from anywear_tools.cortex_m import CortexM

_GESTURES, _REPETITIONS = 10, 3
_CLIP = slice(200, 350)  # 3 s at 50 Hz

_RUN = """
import bench, gc
from array import array
gc.collect()
free = gc.mem_free()
from anywear_device import MODEL_PATH
from anywear_device.startup import load_engine
engine = load_engine(MODEL_PATH)
engine.set_rate(50000)
gc.collect()
heap = free - gc.mem_free()
def run(file, samples):
    instructions = 0
    while file.readinto(samples) == 4 * len(samples):
        bench.restart()
        engine.push(samples, len(samples) // 9)
        instructions += bench.instructions()
    return instructions
print((heap, run(open("imu.bin", "rb"), array("i", range(45))), engine.results))
print(engine.recognisers[-1].features)
"""


@dataclass(frozen=True)
class Run:
    heap_bytes: int  # of the model, the chain and their buffers
    instructions_per_second: int  # of the whole chain, without the sensor's driver
    results: list[tuple[int, int, str, int, bool]]
    last_state: list[int]  # the recogniser's `features`


def measure(board: CortexM) -> dict[str, int | float]:
    clips = demo_gestures()
    model = train(taught(clips), validate=False, warn=lambda _: None)
    busy = run_on(board, model, in_turn(clips))
    unpruned = run_on(board, _without_pruning(model), in_turn(clips[:4]))
    share = busy.instructions_per_second / PICO_INSTRUCTIONS_PER_SECOND
    return {
        "ten_gestures_instructions_per_second": busy.instructions_per_second,
        "ten_gestures_pico_cpu_percent": round(100 * share, 1),
        "ten_gestures_at_rest_instructions_per_second": run_on(
            board, model, _held_still(clips[0])
        ).instructions_per_second,
        "ten_gestures_unpruned_instructions_per_second": unpruned.instructions_per_second,
        "ten_gestures_heap_bytes": busy.heap_bytes,
        "ten_gestures_model_bytes": len(model.device_bytes()),
    }


def run_on(board: CortexM, model: Model, recording: Recording) -> Run:
    """Push a 50 Hz recording through the engine, 0.1 s at a time as the firmware does."""
    samples = {"imu.bin": to_samples(recording).tobytes()}
    board.put(files_to_install(model, board.architecture) | samples)
    board.reset()
    (heap, instructions, results), state = map(ast.literal_eval, board.run(_RUN, 600).splitlines())
    board.reset()
    return Run(heap, round(instructions / recording.duration), results, state)


def demo_gestures() -> list[Recording]:
    exercises = load_demo(ReadOptions(people=("p1", "p2"), positions=("right_wrist",)))
    clips = [exercise.rows(_CLIP) for exercise in exercises[:_GESTURES]]
    return [
        replace(clip, labels=constant_labels(f"gesture{number}", len(clip)), person="")
        for number, clip in enumerate(clips)
    ]


def taught(clips: list[Recording]) -> list[Recording]:
    return [on_another_sensor(clip, seed) for clip in clips for seed in range(_REPETITIONS)]


def _held_still(clip: Recording) -> Recording:
    return replace(
        clip, accel=np.tile(clip.accel[0], (len(clip), 1)), gyro=np.zeros((len(clip), 3))
    )


def _without_pruning(model: Model) -> Model:
    """Keeps every match alive, which no movement does: the bound on the work."""
    rows = model.tables["gestures.rows"][:]
    for index in range(HEAD_START, len(rows), ROW_INTS):
        rows[index] = NO_PRUNING
    return Model.assemble(model.tables | {"gestures.rows": rows}, model.recognisers)
