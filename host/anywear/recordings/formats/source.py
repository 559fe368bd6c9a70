"""A file that is being read, and what the binary formats' readers share."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
import polars as pl

from anywear.recordings import limits
from anywear.recordings.containers import packing
from anywear.support.errors import AnywearError


@dataclass(frozen=True)
class Source:
    path: Path
    start: bytes  # its first block
    blocks: Iterator[bytes]  # all of them, decompressed
    notes: list[str]
    advance: Callable[[float], None]  # takes the share that has been read; `blocks` calls it

    def seekable(self) -> Path | IO[bytes]:
        """For the formats that are not read from start to end."""
        with self.path.open("rb") as file:
            if self.start.startswith(file.read(4)):
                return self.path
        return io.BytesIO(packing.joined(self.blocks, limits.MAX_UNTABLED_BYTES))


@contextmanager
def decoding(what: str) -> Iterator[None]:
    """Turn whatever a library makes of a damaged file into a message. Rust's panics included."""
    try:
        yield
    except (AnywearError, MemoryError):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        detail = str(error).partition("\n")[0][:200]
        raise AnywearError(
            f"it is a damaged {what} ({detail}). Copy or export it again, or save it as CSV."
        ) from error


def motion_frame(
    seconds: np.ndarray | None,
    accel_g: np.ndarray,
    gyro_dps: np.ndarray | None = None,
    mag: np.ndarray | None = None,
) -> pl.DataFrame:
    columns = {} if seconds is None else {"time (s)": seconds}
    for name, values in (("acc {} (g)", accel_g), ("gyro {} (dps)", gyro_dps), ("mag {}", mag)):
        if values is not None:
            columns |= {name.format(a): values[:, i].astype(float) for i, a in enumerate("xyz")}
    return pl.DataFrame(columns)
