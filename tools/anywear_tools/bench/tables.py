"""The bench's figures as Markdown tables."""

from typing import Any

from anywear_tools.cortex_m import CPUS
from anywear_tools.markdown import table


def tables_of(figures: dict[str, Any]) -> str:
    whole = figures["m0"]["whole"]
    summary = (
        f"Emulated, on {figures['signal']}: {figures['m0_instructions_per_second']:,} M0 "
        f"instructions a second ({figures['pico_cpu_percent']} % of a Pico, which is awake for "
        f"{100 * figures['awake_share']:.2f} % with an MPU-6050's I2C), "
        f"{figures['m0_instructions_per_second_at_rest']:,} at rest, "
        f"{figures['peak_heap_bytes']:,} bytes of heap at the peak "
        f"({figures['smallest_heap_bytes']:,} is the least that works), and a model of "
        f"{figures['model_bytes']:,} bytes. Over {whole['seconds_of_signal']:,} s, free memory "
        f"fell by {whole['free_bytes_lost']} bytes."
    )
    events = [(key, f"{figures[key]:,}") for key in figures if key.startswith(("ten_", "signs_"))]
    parts = [summary, _stages(figures), _classifiers(figures)]
    return "\n\n".join(parts + [table(("On the M0", "Figure"), events)] * bool(events))


def _stages(figures: dict[str, Any]) -> str:
    columns = [figures[cpu][key] for cpu in CPUS for key in ("stages", "float_stages")]
    rows = [[stage, *(_thousands(each[stage]) for each in columns)] for stage in columns[0]]
    totals = [figures[cpu]["whole"]["instructions_per_second"] for cpu in CPUS]
    rows.append(["FIFO to serial line", *(cell for n in totals for cell in (_thousands(n), ""))])
    names = [f"{cpu.upper()}{kind}" for cpu in CPUS for kind in ("", ", floats")]
    return table(("Thousand instructions a second", *names), rows)


def _classifiers(figures: dict[str, Any]) -> str:
    def against(own: dict[str, int], what: str) -> str:
        ours, stock = own[f"packed_{what}"], own[f"stock_{what}"]
        return f"{ours:,} / {stock:,} ({stock / ours:.0f}×)"

    rows = [
        [
            name,
            f"{own['packed_bytes']:,} / {own['stock_source_bytes']:,}",
            against(own, "heap_bytes"),
            *(against(figures[cpu]["classifiers"][name], "instructions") for cpu in CPUS),
        ]
        for name, own in figures["m0"]["classifiers"].items()
    ]
    names = (f"{cpu.upper()} instructions" for cpu in CPUS)
    return table(("Packed / stock", "Bytes", "Heap, with code", *names), rows)


def _thousands(count: int) -> str:
    return f"{round(count / 1000):,}"
