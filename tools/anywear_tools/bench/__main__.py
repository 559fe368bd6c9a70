"""`python -m anywear_tools.bench DATA`"""

import json
from pathlib import Path
from typing import Any

import click

from anywear.model import Model, load_model
from anywear.recognisers.cost import PICO_INSTRUCTIONS_PER_SECOND, Cost
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically
from anywear_tools.bench import bus, classifiers, firmware, gestures, signals, signs
from anywear_tools.bench.tables import tables_of
from anywear_tools.cortex_m import CPUS, CortexM

_M4F_SECONDS = 120
_REST_SECONDS = 600  # with two of the diary's blocks


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.option("-o", "--output", type=click.Path(path_type=Path), default="build/bench.json")
@click.option(
    "--minutes", type=click.FloatRange(0.1, 600), default=60, help="Of signal, on the M0."
)
@click.option("--events/--no-events", default=True, help="Also measure gestures and signs.")
def main(data: Path, output: Path, minutes: float, events: bool) -> None:
    """Measure the built-in model on emulated Cortex-M, on walking from the folder DATA."""
    try:
        figures = _activities(load_model(), *signals.walking_and_rest(data), 60 * minutes)
        if events:
            feedback.note("Gestures and signs")
            with CortexM("m0") as board:
                figures |= gestures.measure(board) | signs.measure(board)
    except AnywearError as error:
        raise click.ClickException(str(error)) from None
    write_atomically(output, json.dumps(figures, indent=1) + "\n")
    click.echo(tables_of(figures))
    feedback.note(f"Wrote {output}.")


def _activities(
    model: Model, motion: Recording, rest: Recording, name: str, seconds: float
) -> dict[str, Any]:
    by_cpu: dict[str, Any] = {}
    for cpu in CPUS:
        feedback.note(f"{cpu}: the whole firmware, its stages, and both baselines")
        by_cpu[cpu] = {
            "whole": firmware.whole(cpu, model, motion, seconds if cpu == "m0" else _M4F_SECONDS),
            "stages": firmware.stages(cpu, model, motion, is_float=False),
            "float_stages": firmware.stages(cpu, model, motion, is_float=True),
            "classifiers": classifiers.measure(cpu, model),
        }
    feedback.note("Rest, the bus and the heap")
    resting = firmware.whole("m0", model, rest, min(seconds, _REST_SECONDS))
    m0 = by_cpu["m0"]["whole"]["instructions_per_second"]
    bus_bytes = round(bus.bytes_per_second(model, motion))
    return {
        "m0_instructions_per_second": m0,
        "m0_instructions_per_second_at_rest": resting["instructions_per_second"],
        "m4f_instructions_per_second": by_cpu["m4f"]["whole"]["instructions_per_second"],
        "m0_float_instructions_per_second": by_cpu["m0"]["float_stages"]["chain"],
        "pico_cpu_percent": round(100 * m0 / PICO_INSTRUCTIONS_PER_SECOND, 2),
        "bus_bytes_per_second": bus_bytes,
        "awake_share": round(Cost(0, 0, m0, bus_bytes).awake_share, 4),
        "peak_heap_bytes": firmware.peak_heap_bytes(model, motion),
        "smallest_heap_bytes": firmware.smallest_heap_bytes(model, motion),
        "model_bytes": len(model.device_bytes()),
        "seconds_per_label": round(firmware.hop_seconds(model), 2),
        "signal": name,
        **by_cpu,
    }


if __name__ == "__main__":
    main()
