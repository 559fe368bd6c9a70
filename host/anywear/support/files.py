"""Writing files so that an interruption loses nothing."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from anywear.support.errors import AnywearError


@contextmanager
def atomic_path(path: Path, overwrite: bool = True) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place if the block succeeds."""
    if path.is_dir():
        raise AnywearError(f"{path} is a folder. Give a file name.")
    if not overwrite and path.exists():
        raise AnywearError(f"{path} already exists. Choose another name, or remove it first.")
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{secrets.token_hex(4)}.partial{path.suffix}")
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_atomically(path: Path, content: str | bytes, overwrite: bool = True) -> None:
    with atomic_path(path, overwrite) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def check_writable(path: Path) -> None:
    """Fail now, rather than after long work whose result could not be kept."""
    if path.is_dir():
        raise AnywearError(f"{path} is a folder. Give a file name.")
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise AnywearError(f"{path} cannot be written in {folder}. Choose another place.")
