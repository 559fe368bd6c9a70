"""Going on past files that cannot be read."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from anywear.support import feedback
from anywear.support.errors import AnywearError

T = TypeVar("T")


def each_usable(paths: Iterable[Any], reading: Any, read: Callable[[Any, Any], T]) -> Iterator[T]:
    """With `reading.skip_unusable`, a path that cannot be read is an error only if none can."""
    paths, failed = list(paths), 0
    for path in paths:
        try:
            yield read(path, reading)
        except AnywearError as error:
            failed += 1
            if not reading.skip_unusable or failed == len(paths):
                raise
            feedback.warn(f"left out: {error}")
