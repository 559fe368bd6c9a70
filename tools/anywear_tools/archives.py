"""Finds the public data sets that the accuracy runs, benchmarks and tests use."""

import tarfile
import tempfile
from pathlib import Path

import platformdirs

from anywear.support.errors import AnywearError


def find_dataset(folder: Path, name: str) -> Path:
    """The set's files, from `folder/NAME/`, `folder/NAME.tar.bz2` or `folder/NAME.tar.xz`."""
    if (folder / name).is_dir():
        return folder / name
    for archive in (folder / f"{name}.tar.bz2", folder / f"{name}.tar.xz"):
        if archive.is_file():
            return unpack(archive)
    raise AnywearError(
        f"{folder} holds neither {name}/ nor {name}.tar.bz2 or .tar.xz. `anywear datasets` says "
        "where to get it; pass the folder that holds the sets as DATA=..."
    )


def unpack(archive: Path) -> Path:
    """Unpack `NAME.tar.*`, whose top folder is NAME, once into the user's cache."""
    name = archive.name.partition(".tar.")[0]
    cache = platformdirs.user_cache_path("anywear") / "unpacked"
    target = cache / f"{name}-{archive.stat().st_size}" / name
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch, tarfile.open(archive) as tar:
            tar.extractall(scratch, filter="data")
            try:
                Path(scratch, name).rename(target)
            except OSError:
                if not target.exists():  # else another process got there first
                    raise
    return target
