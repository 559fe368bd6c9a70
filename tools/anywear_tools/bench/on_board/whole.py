"""The flashed firmware, from FIFO bytes to serial lines and the diary."""

from gc import collect, mem_free  # type: ignore[attr-defined]

import bench
from canned_bus import Bus

_DIARY_BYTES = 24 * 1024
_SETTLING_WINDOWS = 16  # until the sensor's rate has been measured, and a walk has been learnt from


def main(windows: int) -> dict:
    from anywear_device.diary import Diary
    from anywear_device.link import Link
    from anywear_device.tracker import Tracker

    link = Link()
    tracker = Tracker(Bus(), link)
    diary = Diary(tracker.labels, link, _DIARY_BYTES)
    tracker.sampler.part = "%08x" % diary.scribe.part
    for _ in range(_SETTLING_WINDOWS):
        start_ms = diary.wait(tracker).end_ms
    diary.flush()
    collect()
    free_before = mem_free()
    bench.restart()
    for _ in range(windows):
        end_ms = diary.wait(tracker).end_ms
    diary.flush()
    collect()  # counted, for the garbage that has not yet forced a collection
    lost, instructions = free_before - mem_free(), bench.instructions()
    return {
        "seconds": (end_ms - start_ms) / 1000,
        "instructions": instructions,
        "free_bytes_lost": lost,
        "steps": tracker.wearing.steps,
    }
