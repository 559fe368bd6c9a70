"""Long work in a thread, whose notes and progress the page asks for."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable
from itertools import count
from typing import Any

from anywear.support.errors import AnywearError
from anywear.support.feedback import Audience, Meter

_STOP_SECONDS = 30
_UNWATCHED_SECONDS = 20  # after which a view frees the board's port, since the page has gone

_numbers = count(1)
_running = threading.local()


class Cancelled(BaseException):
    """Passes through the library as Ctrl-C does, which keeps what has been recorded."""


class Job:
    """A view only watches the board, so any other job may take its place."""

    def __init__(self, name: str, work: "Callable[[Job], Any]", is_view: bool) -> None:
        self.name, self.is_view, self.state = name, is_view, "running"
        self.notes: deque[dict[str, Any]] = deque(maxlen=50)
        self.meters: dict[Meter, dict[str, Any]] = {}
        self.live: Callable[[], Any] = lambda: None  # what it has seen so far
        self._number, self._asked_at = next(_numbers), time.monotonic()
        self._outcome: dict[str, Any] = {}
        self._thread = threading.Thread(target=self._run, args=[work], daemon=True)
        self._thread.start()

    def check(self) -> None:
        """The work calls this often. It raises once, so that tidying up can still report."""
        is_forgotten = self.is_view and time.monotonic() - self._asked_at > _UNWATCHED_SECONDS
        if self.state == "stopping" or (is_forgotten and self.state == "running"):
            self.state = "tidying"
            raise Cancelled

    def stop(self, wait: bool = False) -> None:
        if self.state == "running":
            self.state = "stopping"
        if wait:
            self._thread.join(_STOP_SECONDS)

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def snapshot(self) -> dict[str, Any]:
        self._asked_at = time.monotonic()
        outcome, meters = self._outcome, list(self.meters.values())
        return {
            "number": self._number,
            "name": self.name,
            "state": "running" if self.state == "running" else "stopping",
            "notes": list(self.notes),
            "progress": meters[-1] if meters else None,
            "live": self.live(),
        } | outcome

    def _run(self, work: "Callable[[Job], Any]") -> None:
        _running.job = self
        try:
            self._outcome = {"state": "done", "result": work(self)}
        except Cancelled:
            self._outcome = {"state": "stopped"}
        except Exception as error:
            self._outcome = {"state": "failed", "error": explained(error)}


class Lane:
    """Runs one job at a time."""

    def __init__(self, busy: str) -> None:
        self.job: Job | None = None
        self._busy, self._lock = busy, threading.RLock()

    def start(self, name: str, work: Callable[[Job], Any], is_view: bool = False) -> dict[str, Any]:
        with self._lock:
            self.clear()
            self.job = Job(name, work, is_view)
            return self.job.snapshot()

    def clear(self) -> None:
        with self._lock:
            if self.job and self.job.is_view:
                self.job.stop(wait=True)
            if self.job and self.job.is_running:
                raise AnywearError(self._busy)
            self.job = None


class JobAudience(Audience):
    """Gives the library's feedback to the job that caused it, with `tidied` text."""

    def __init__(self, tidied: Callable[[str], str]) -> None:
        self._tidied = tidied

    def note(self, message: str, is_warning: bool = False) -> None:
        if job := getattr(_running, "job", None):
            job.notes.append({"text": self._tidied(message), "is_warning": is_warning})

    def warn(self, message: str) -> None:
        self.note(message, True)

    def advance(self, meter: Meter, done: float, detail: str) -> None:
        if job := getattr(_running, "job", None):
            share = min(done / meter.total, 1) if meter.total else None
            job.meters[meter] = {"title": meter.description, "share": share, "detail": detail}
            job.check()

    def finish(self, meter: Meter) -> None:
        if job := getattr(_running, "job", None):
            job.meters.pop(meter, None)


def explained(error: Exception) -> str:
    if isinstance(error, AnywearError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error}."
    if isinstance(error, MemoryError):
        return "Out of memory. Use fewer or shorter recordings."
    logging.getLogger("anywear").error("A fault in the studio", exc_info=error)
    return "That failed through a fault in anywear. The terminal has details to report."
