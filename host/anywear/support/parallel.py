"""Runs independent jobs on all cores, behind a progress bar."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from joblib import Parallel, delayed

from anywear.support import feedback

T = TypeVar("T")


def in_parallel(
    function: Callable[..., T], arguments: Sequence[Sequence[Any]], description: str, jobs: int
) -> Iterator[T]:
    """`function(*each)`, in order. `jobs` is as in joblib: -1 takes every core."""
    runner = Parallel(n_jobs=jobs if len(arguments) > 1 else 1, return_as="generator")
    results = runner(delayed(function)(*each) for each in arguments)
    return feedback.progress(results, description, len(arguments))
