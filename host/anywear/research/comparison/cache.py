"""Finished figures on disk, so that a comparison resumes where it stopped."""

import hashlib
import json
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import platformdirs

import anywear_core
from anywear.support.files import write_atomically

_LIBRARIES = ("numpy", "scipy", "scikit-learn", "numba", "ahrs", "vqf", "tsfresh")


def default_folder() -> Path:
    return platformdirs.user_cache_path("anywear") / "comparisons"


class Cache:
    """One small JSON file for each key. With no folder, it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._release = _code_digest() if folder else None

    def get(self, *key: object) -> Any:
        """None if the entry is missing or damaged."""
        try:
            return json.loads(self._path(key).read_bytes()) if self._folder else None
        except (OSError, ValueError):
            return None

    def put(self, *key: object, value: Any) -> None:
        if self._folder:
            write_atomically(self._path(key), json.dumps(value))

    def _path(self, key: tuple[object, ...]) -> Path:
        assert self._folder
        digest = hashlib.sha256(repr((self._release, key)).encode()).hexdigest()
        return self._folder / f"{digest[:32]}.json"


def _code_digest() -> str:
    """Of all that computes a figure: our own source, and the libraries' versions."""
    digest = hashlib.sha256()
    for root in (Path(__file__).parents[2], Path(anywear_core.__file__).parent):
        for path in sorted(root.rglob("*.py")):
            digest.update(path.read_bytes())
    for library in _LIBRARIES:
        with suppress(PackageNotFoundError):
            digest.update(f"{library} {version(library)}".encode())
    return digest.hexdigest()
