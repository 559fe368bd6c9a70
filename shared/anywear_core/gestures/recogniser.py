"""Runs the gesture kernels on each frame, and reports their events."""

from anywear_core.engine import core_module
from anywear_core.gestures import VIEW_INTS, step_ms
from anywear_core.gestures.arbiter import STATE_INTS, judge
from anywear_core.gestures.warping import DEAD, advance, clear
from anywear_core.tables import ints, text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_core.tables import Tables


class Recogniser:
    def __init__(self, tables: "Tables", results: "list[Any]") -> None:
        self.labels = text(tables["gestures.labels"]).split("\n")
        self._results = results
        self._settings = tables["gestures.settings"]
        self._rows = tables["gestures.rows"]
        self._points = tables["gestures.points"]
        template_count, self._span, _, cell_count, _ = self._settings
        series = core_module(text(tables["gestures.series"]))
        self._take = series.take
        self._describe = series.describe

        self._series_state = ints(series.STATE_INTS)
        self._history = ints(self._span * series.HISTORY_INTS)
        self._views = ints((self._span + 1) * VIEW_INTS)
        self._cells = ints(cell_count)
        self._reaches = ints(template_count)
        self._verdict = ints(STATE_INTS)
        self.restart(0)

    @property
    def features(self) -> "list[int]":
        """For the self-test: the newest step's series, and the matches under way."""
        return list(self._views[:VIEW_INTS]) + [cell for cell in self._cells if cell < DEAD]

    def restart(self, start_ms: int) -> None:
        self._start_ms = start_ms
        self._step = -1
        for state in (self._series_state, self._verdict):
            for index in range(len(state)):
                state[index] = 0
        clear(self._cells, 0, len(self._cells), 0)

    def push(self, frame: "Any") -> None:
        """Has no local variables: a larger frame would be taken from the heap at every call."""
        if not self._take(self._series_state, self._history, self._span, frame):
            return
        self._step += 1
        self._describe(self._series_state, self._history, self._span, self._views)
        advance(self._points, self._views, self._cells, self._settings, self._rows, self._reaches)
        if judge(self._verdict, self._settings, self._rows, self._points, self._cells, self._views):
            self._report()

    def _report(self) -> None:
        _, which, percent, first, last = self._verdict[:5]
        start_ms = self._start_ms + step_ms(self._step - first)
        end_ms = self._start_ms + step_ms(self._step - last + 1)
        self._results.append((start_ms, end_ms, self.labels[which], percent, True))
