"""Public data sets, in the layouts that their publishers gave them."""

from pathlib import Path

import polars as pl

from anywear.recordings.options import ReadOptions
from anywear.recordings.published import (
    broad,
    dsads,
    lis_myo,
    motionsense,
    myo_continuous,
    perneel,
    sp_sw_har,
    utd_mhad,
)
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

# Each has NAME, `find(path)`, which lists the set's files at or below a path, and `read`.
_LAYOUTS = (dsads, perneel, motionsense, sp_sw_har, utd_mhad, broad, lis_myo, myo_continuous)


def read_published(path: Path, options: ReadOptions) -> list[Recording] | None:
    """The recordings of the public set at `path`, or None if it is none of them."""
    for layout in _LAYOUTS:
        if files := layout.find(path):
            try:
                return list(layout.read(files, options))
            except (pl.exceptions.PolarsError, ValueError, LookupError, TypeError) as error:
                detail = str(error).partition("\n")[0][:200]
                raise AnywearError(
                    f"{path} is laid out like {layout.NAME}, but a file in it is damaged or of "
                    f"another kind ({detail}). Unpack or download the set again."
                ) from error
    return None


def is_published(path: Path) -> bool:
    return any(layout.find(path) for layout in _LAYOUTS)
