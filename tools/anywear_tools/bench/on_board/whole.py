"""The flashed firmware, from FIFO bytes to serial lines."""

from gc import collect, mem_free  # type: ignore[attr-defined]

import bench
from canned_bus import Bus


def main(windows: int) -> dict:
    from anywear_device.link import Link
    from anywear_device.tracker import Tracker

    tracker = Tracker(Bus(), Link())
    for _ in range(4):  # until the sensor's rate has been measured
        start_ms = tracker.wait().end_ms
    collect()
    free_before = mem_free()
    bench.restart()
    for _ in range(windows):
        end_ms = tracker.wait().end_ms
    collect()  # counted, for the garbage that has not yet forced a collection
    lost, instructions = free_before - mem_free(), bench.instructions()
    return {
        "seconds": (end_ms - start_ms) / 1000,
        "instructions": instructions,
        "free_bytes_lost": lost,
    }
