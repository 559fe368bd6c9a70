"""What the layouts share: finding files by the end of their path, and reading MATLAB files."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from anywear.recordings.containers.ordering import natural

Found = list[tuple[Path, re.Match[str]]]

_DEPTH = 5  # DSADS in the folder of its download is 4 deep


def matching(path: Path, tail: str) -> Found:
    """The files at or below `path` whose path ends in the pattern `tail`, in natural order."""
    pattern = re.compile(f"/{tail}$")
    base = path.resolve().as_posix()
    hits = [(name, hit) for name in _below(path) if (hit := pattern.search(base + name))]
    hits.sort(key=lambda hit: natural(hit[0]))
    return [(Path(f"{path}{name}"), match) for name, match in hits]


def _below(path: Path, depth: int = _DEPTH) -> Iterator[str]:
    if not path.is_dir():
        yield ""
        return
    with os.scandir(path) as entries:
        for entry in entries:
            if entry.name.startswith((".", "__MACOSX")):
                continue
            if not entry.is_dir():
                yield f"/{entry.name}"
            elif depth > 1:
                yield from (f"/{entry.name}{name}" for name in _below(Path(entry), depth - 1))


def read_matlab(path: Path) -> dict[str, Any]:
    from scipy.io import loadmat
    from scipy.io.matlab import MatReadError

    try:
        return loadmat(path)
    except (MatReadError, OSError, NotImplementedError) as error:
        raise ValueError(f"{path.name}: {error}") from error
