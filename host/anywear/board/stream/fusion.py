"""One stream of decisions from several boards on one wearer."""

import math
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace

from anywear.board.stream.streaming import WAIT_SECONDS, Result, Watch, Wearing, listen
from anywear.recognisers.units.voting import vote
from anywear.support import feedback
from anywear.support.errors import AnywearError

_TICK_SECONDS = 0.1
_SAME_EVENT_SECONDS = 1.0
_ALL_GONE = "All the boards are gone. Check their cables, or their batteries and range."
_MEANINGS = {name: {name} for name in ("standing", "sitting", "lying")} | {
    "upright": {"standing", "sitting"},
    "resting": {"sitting", "lying"},
}


class Fuser:
    """Groups windows into rounds by their arrival, since the boards share no clock.

    A round closes when every board has reported, or when one reports again. A board that misses
    a round is not waited for until it is heard from. Times continue those of the first board.
    """

    def __init__(self, boards: Iterable[str]) -> None:
        self._awaited = set(boards)
        self._round: dict[str, Result] = {}
        self._ends: dict[str, float] = {}  # each board's latest, on its own clock
        self._shifts: dict[str, float] = {}  # from each board's clock to the stream's
        self._end = 0.0
        self._steps = self._repetitions = 0
        self._events: dict[str, tuple[str, float]] = {}  # by label: the board, and the arrival

    def add(self, board: str, result: Result, arrival: float) -> Iterator[Result]:
        if result.is_event:
            other, at = self._events.get(result.label, (board, 0.0))
            if other == board or arrival - at > _SAME_EVENT_SECONDS:
                self._events[result.label] = board, arrival
                yield replace(self._shifted(board, result), boards=1)
            return
        if board in self._round:
            yield self._close()
        if result.end <= self._ends.get(board, 0.0):  # it has restarted
            self._shifts.pop(board, None)
        self._ends[board] = result.end
        self._round[board] = result
        self._awaited.add(board)
        if self._awaited <= self._round.keys():
            yield self._close()

    def _shifted(self, board: str, result: Result) -> Result:
        shift = self._shifts.get(board, 0.0)
        start, end = round(result.start + shift, 3), round(result.end + shift, 3)
        return replace(result, start=start, end=end)

    def _close(self) -> Result:
        members, self._round = self._round, {}
        self._awaited = set(members)
        first = next(iter(members.values()))
        length = first.end - first.start
        ends = [
            r.end + self._shifts[board] for board, r in members.items() if board in self._shifts
        ]
        follows = self._end + length if self._end else first.end
        self._end = round(max(self._end, max(ends, default=follows)), 3)
        self._shifts |= {board: self._end - result.end for board, result in members.items()}
        label, confidence = vote(list(members.values()))
        start = round(self._end - length, 3)
        return Result(start, self._end, label, confidence, False, len(members), self._worn(members))

    def _worn(self, members: dict[str, Result]) -> Wearing | None:
        """Each total is the highest that any board has reached. Postures narrow one another."""
        found = [result.wearing for result in members.values() if result.wearing]
        if not found:
            return None
        self._steps = max(self._steps, *(each.steps for each in found))
        self._repetitions = max(self._repetitions, *(each.repetitions for each in found))
        said = [_MEANINGS[each.posture] for each in found if each.posture in _MEANINGS]
        agreed = set.intersection(*said) if said else set()
        return Wearing(
            "+".join(sorted({each.worn_at for each in found} - {""})),
            next((name for name, meaning in _MEANINGS.items() if meaning == agreed), ""),
            self._steps,
            self._repetitions,
            max(each.in_set for each in found),
            all(each.motionless for each in found),
        )


def fused_results(
    ports: Sequence[str],
    *,
    restart: bool = False,
    wait_seconds: float = WAIT_SECONDS,
    warn: Callable[[str], None] = feedback.warn,
) -> Generator[Result, None, None]:
    """Like `results`, for several boards. It ends only when all are gone for `wait_seconds`."""
    if len(set(ports)) < len(ports):
        raise AnywearError("A port is named twice. Give each board's port once.")
    arrivals: queue.SimpleQueue[tuple[str, Result | AnywearError]] = queue.SimpleQueue()
    stopping = threading.Event()

    def follow(port: str, watch: Watch) -> None:
        try:
            for result in watch:
                if stopping.is_set():
                    return
                if result:
                    arrivals.put((port, result))
        except AnywearError as error:
            arrivals.put((port, error))

    def warner(port: str) -> Callable[[str], None]:
        return lambda text: warn(text if port in text else f"{port}: {text}")

    with ExitStack() as stack:
        watches = {p: Watch(listen(stack, p, restart), math.inf, warner(p)) for p in ports}
        for port, watch in watches.items():
            thread = threading.Thread(target=follow, args=(port, watch), daemon=True)
            thread.start()
            stack.callback(thread.join)
        stack.callback(stopping.set)
        fuser = Fuser(ports)
        while True:
            try:
                port, arrival = arrivals.get(timeout=_TICK_SECONDS)
            except queue.Empty:
                if all(watch.is_gone_for(wait_seconds) for watch in watches.values()):
                    raise AnywearError(_ALL_GONE) from None
                continue
            if isinstance(arrival, Result):
                yield from fuser.add(port, arrival, time.monotonic())
                continue
            del watches[port]
            if not watches:
                raise arrival
            warner(port)(f"{arrival} Carrying on without it.")
