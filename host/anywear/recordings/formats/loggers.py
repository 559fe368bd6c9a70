"""Axivity's .cwa and GENEActiv's .bin, through actfast.

That reads whole files only, so it is given the header with a few thousand blocks at a time.
"""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings import limits
from anywear.recordings.formats.source import Source, decoding, motion_frame
from anywear.recordings.tables.table import WALL_CLOCK, Table, table_of_frames
from anywear.support.errors import AnywearError
from anywear.support.names import optional

_CWA_HEADER_BYTES, _CWA_BLOCK_BYTES = 1024, 512
_PAGE = b"Recorded Data"


def read_axivity(source: Source) -> Table:
    def parts() -> Iterator[bytes]:
        header, rest, skip = source.start[:_CWA_HEADER_BYTES], b"", _CWA_HEADER_BYTES
        for block in source.blocks:
            block, skip = rest + block[skip:], 0
            end = len(block) - len(block) % _CWA_BLOCK_BYTES
            rest = block[end:]
            yield header + block[:end]

    return _table(parts(), "Axivity file", source.notes)


def read_geneactiv(source: Source) -> Table:
    def parts() -> Iterator[bytes]:
        header = source.start.partition(_PAGE)[0]
        rest, skip = b"", len(header)
        header = re.sub(rb"(Number of Pages:)[^\r\n]*", rb"\g<1>0", header)  # memory is set aside
        for block in source.blocks:
            block, skip = rest + block[skip:], 0
            end = max(block.rfind(_PAGE), 0)
            rest = block[end:]
            if len(rest) > limits.MAX_LINE_BYTES:
                raise AnywearError("it is a damaged GENEActiv file: a page never ends.")
            yield header + block[:end]
        yield header + rest

    return _table(parts(), "GENEActiv file", source.notes)


def _table(parts: Iterator[bytes], what: str, notes: list[str]) -> Table:
    actfast = optional("actfast", "loggers")

    def frames() -> Iterator[pl.DataFrame]:
        with tempfile.TemporaryDirectory(prefix="anywear-") as scratch:
            for part in parts:
                (path := Path(scratch, "part")).write_bytes(part)
                with decoding(what):
                    found = actfast.read(path, lenient=True)
                if found["warnings"]:
                    notes.append("damaged blocks were left out, and are gaps")
                samples, blocks = (found["timeseries"][f"{f}_frequency"] for f in ("high", "low"))
                if len(samples["datetime"]):
                    seconds = _evened(samples["datetime"], len(blocks["datetime"]))
                    yield motion_frame(seconds, samples["acceleration"], samples.get("gyroscope"))

    return table_of_frames(frames(), clock_zero=WALL_CLOCK)


def _evened(nanoseconds: np.ndarray, blocks: int) -> np.ndarray:
    """A block is stamped at the nominal rate, from which the sensor's own is some per cent off."""
    time, size = (nanoseconds - nanoseconds[0]) / 1e9, -(-len(nanoseconds) // blocks)
    if blocks > 1 and size > 1:
        starts, nominal = time[::size], time[1]
        paces = np.diff(starts, append=np.inf) / size
        runs_on = np.abs(paces - nominal) < 0.1 * nominal
        before_gap = min(np.median(paces[runs_on]), nominal) if runs_on.any() else nominal
        even = starts[:, None] + np.where(runs_on, paces, before_gap)[:, None] * np.arange(size)
        even = even.ravel()[: len(time)]
        if np.abs(even - time).max() < 0.1 * nominal * size:  # or the blocks differ in size
            time = even
    return time + nanoseconds[0] / 1e9
