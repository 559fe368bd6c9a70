"""Finished figures on disk, so that a comparison resumes where it stopped."""

import hashlib
import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import platformdirs

from anywear.support.files import write_atomically

_REVISION = 1  # raise it when a change to the methods alters their figures


def default_folder() -> Path:
    return platformdirs.user_cache_path("anywear") / "comparisons"


class Cache:
    """One small JSON file for each key. With no folder, it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._release = version("anywear"), _REVISION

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
