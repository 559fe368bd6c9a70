"""Runs the board's gesture kernels over whole recordings, giving the same integers as the board."""

from typing import Any, NamedTuple

import numpy as np

from anywear.chain.jit import jit
from anywear.recognisers.gestures.tables import POINTS, ROW_INTS, SCALE, TOTAL_ANGLE, out_of_lanes
from anywear.recognisers.tables import Tables
from anywear_core.gestures import (
    FRAMES_PER_STEP,
    SERIES,
    VIEW_INTS,
    arbiter,
    invariants,
    total_angle,
    warping,
)
from anywear_core.tables import text

LEAD_STEPS = 20  # no series remembers more of the time before a match

_STATE_INTS = max(invariants.STATE_INTS, total_angle.STATE_INTS)
_HISTORY_INTS = max(invariants.HISTORY_INTS, total_angle.HISTORY_INTS)
_EVIDENCE, _WANTED = 5, 6  # fields of a view


class Event(NamedTuple):
    which: int  # the label's index
    percent: int
    first: int  # steps
    last: int
    reported: int


class Trace(NamedTuple):
    """The match of each template that ends at each step, as (step, template) arrays."""

    distance: np.ndarray  # Q10; NO_MATCH where there is none
    age: np.ndarray  # steps since its first
    evidence: np.ndarray

    def overlap(self, first: int, last: int) -> tuple[np.ndarray, np.ndarray]:
        """What each match shares with these steps: as a share of itself, and of their union."""
        ends, lengths = np.arange(len(self.age))[:, None], self.age + 1
        shared = (np.minimum(ends, last) - np.maximum(ends - self.age, first) + 1).clip(0)
        return shared / lengths, shared / (lengths + last - first + 1 - shared)


def series_since(series: str, frames: np.ndarray, first: int) -> np.ndarray:
    """(step, SERIES): the frames as a match that starts at step `first` would see them."""
    out = np.zeros((len(frames) // FRAMES_PER_STEP - first, VIEW_INTS), np.int32)
    _follow(series == TOTAL_ANGLE, np.ascontiguousarray(frames), first, out, *_buffers(len(out)))
    return out_of_lanes(out[:, : warping.POINT_INTS])[:, :SERIES]


def events(tables: Tables, frames: np.ndarray) -> list[Event]:
    """What the board reports, and then the match that still waits when the frames end."""
    found = np.zeros((len(frames) // FRAMES_PER_STEP + 1, len(Event._fields)), np.int32)
    count = _run(tables, frames, found, np.zeros((0, 0, 0), np.int32))
    return [Event(*row) for row in found[:count].tolist()]


def trace(tables: Tables, frames: np.ndarray) -> Trace:
    """Every finished match, before limits and rivals have had their say."""
    shape = len(Trace._fields), len(frames) // FRAMES_PER_STEP, tables["gestures.settings"][0]
    out = np.zeros(shape, np.int32)
    _run(tables, frames, np.zeros((0, 0), np.int32), out)
    return Trace(*out)


def _buffers(span: int) -> list[np.ndarray]:
    sizes = _STATE_INTS, span * _HISTORY_INTS, (span + 1) * VIEW_INTS
    return [np.zeros(size, np.int32) for size in sizes]


def _run(tables: Tables, frames: np.ndarray, found: np.ndarray, traced: np.ndarray) -> int:
    settings, rows = np.asarray(tables["gestures.settings"]), np.asarray(tables["gestures.rows"])
    points = np.asarray(tables["gestures.points"])
    cells = np.full(len(points) // warping.POINT_INTS, warping.DEAD, np.int32)
    reaches = np.zeros(settings[0], np.int32)
    verdict = np.zeros(arbiter.STATE_INTS, np.int32)
    is_angle = text(tables["gestures.series"]) == TOTAL_ANGLE
    model, buffers = (settings, rows, points, cells, reaches, verdict), _buffers(settings[1])
    return int(_stream(is_angle, np.ascontiguousarray(frames), *model, *buffers, found, traced))


@jit
def _see(is_angle: bool, state: Any, history: Any, views: Any, frames: Any, step: int) -> None:
    """Take one step's frames, and fill the views that are wanted."""
    span = len(views) // VIEW_INTS - 1
    for frame in frames[step * FRAMES_PER_STEP : (step + 1) * FRAMES_PER_STEP]:
        if is_angle:
            if total_angle.take(state, history, span, frame):
                total_angle.describe(state, history, span, views)
        elif invariants.take(state, history, span, frame):
            invariants.describe(state, history, span, views)


@jit
def _follow(
    is_angle: bool, frames: Any, lead: int, out: Any, state: Any, history: Any, views: Any
) -> None:
    for step in range(lead + len(out)):
        age = max(step - lead, 0)
        views[age * VIEW_INTS + _WANTED] = 1
        _see(is_angle, state, history, views, frames, step)
        for field in range(VIEW_INTS):
            out[age, field] = views[age * VIEW_INTS + field]


@jit
def _stream(
    is_angle: bool,
    frames: Any,
    settings: Any,
    rows: Any,
    points: Any,
    cells: Any,
    reaches: Any,
    verdict: Any,
    state: Any,
    history: Any,
    views: Any,
    found: Any,
    traced: Any,
) -> int:
    """Fills `traced` if it has room, and otherwise `found`. Returns the number of events."""
    count, steps = 0, len(frames) // FRAMES_PER_STEP
    for step in range(steps):
        _see(is_angle, state, history, views, frames, step)
        warping.advance(points, views, cells, settings, rows, reaches)
        if len(traced):
            _note_matches(rows, cells, views, traced, step)
        elif arbiter.judge(verdict, settings, rows, points, cells, views):
            _note_event(verdict, step, found[count])
            count += 1
    if arbiter.release(verdict):
        _note_event(verdict, steps - 1, found[count])
        count += 1
    return count


@jit
def _note_event(verdict: Any, step: int, event: Any) -> None:
    _, which, percent, first, last = verdict[:5]
    event[0], event[1] = which, percent
    event[2], event[3], event[4] = step - first, step - last, step


@jit
def _note_matches(rows: Any, cells: Any, views: Any, traced: Any, step: int) -> None:
    end = 0
    for template in range(len(rows) // ROW_INTS):
        points, scale = rows[template * ROW_INTS + POINTS], rows[template * ROW_INTS + SCALE]
        end += points
        age = cells[end - 1] & 255
        traced[0, step, template] = arbiter.distance(cells[end - 1], points, scale)
        traced[1, step, template] = age
        traced[2, step, template] = views[age * VIEW_INTS + _EVIDENCE]
