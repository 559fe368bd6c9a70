"""The whole loop, without hardware: train, flash a virtual board, stream, and collect the diary."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.board import Result, collect_diary, flash, results
from anywear.board.virtual import VirtualBoard, in_turn
from anywear.board.virtual.interpreter import find_interpreter
from anywear.chain import field
from anywear.chain.frames import DELAY_FRAMES, FRAME_SECONDS
from anywear.diary.days import Day, days_of
from anywear.diary.part import Part
from anywear.diary.store import BoardFolder, boards_in
from anywear.model import Model
from anywear.model.training import train
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError

_CHANGING = "(changing)"


def run_demo(
    recordings: Sequence[Recording], person: str, speed: float, seed: int | None
) -> list[Day]:
    """Everyone but `person` is trained on; that person is replayed at one position.

    Returns the board's diary of that replay.
    """
    find_interpreter()
    taught = [recording for recording in recordings if recording.person != person]
    own = [recording for recording in recordings if recording.person == person]
    if not own or not taught:
        people = ", ".join(sorted({recording.person for recording in recordings}))
        raise AnywearError(f"{person} must be one of several people. These are: {people}.")
    rotation = Rotation.random(None, np.random.default_rng(seed))
    worn = field.rotated(in_turn([r for r in own if r.position == own[-1].position]), rotation)

    count = len({recording.person for recording in taught})
    feedback.note(f"1/4 Training on {count} people, without {person}. A first run also compiles.")
    model = train(taught, validate=False)
    feedback.note(f"    The model takes {model.cost}.")
    with VirtualBoard(worn, speed=speed) as board:
        feedback.note(f"2/4 Flashing a virtual board on {board.port} through mpremote.")
        flash(model, board.port)
        degrees = np.degrees(rotation.magnitude())
        feedback.note(
            f"3/4 Replaying at {speed:g}× speed, with the sensor turned by {degrees:.0f}°."
        )
        right = [label == truth for label, truth in _replay(model, worn, board.port)]
        print(
            f"Accuracy: {100 * np.mean(right):.1f} % ({sum(right)} of {len(right)} windows), "
            "on a person and an orientation that the model has never seen.\n",
            flush=True,
        )
        feedback.note("4/4 Collecting the diary that the board has kept meanwhile.")
        return _diary(board, worn)


def _replay(model: Model, worn: Recording, port: str) -> Iterator[tuple[str, str]]:
    """Prints each result, and yields it with the truth unless its window spans two activities."""
    width = max(map(len, [*model.labels, _CHANGING]))
    print(f"{'Time':>7}  {'Truth':{width}}  {'The board says':{width}}  Confidence")
    with closing(results(port, restart=True)) as stream:
        for result in stream:
            if result.end > worn.duration:
                return
            truth = _truth(worn, result)
            mark = "" if truth in (result.label, _CHANGING) else "  wrong"
            line = f"{result.end:5.0f} s  {truth:{width}}  {result.label:{width}}"
            print(f"{line}  {result.confidence:4.0%}{mark}", flush=True)
            if truth != _CHANGING:
                yield result.label, truth


def _diary(board: VirtualBoard, worn: Recording) -> list[Day]:
    """Of the replay's first round. It has no date, since the board's clock ran fast."""
    with tempfile.TemporaryDirectory() as store:
        collect_diary(Path(store), board.port)
        part = BoardFolder(boards_in(Path(store))[0]).parts()[-1]
    end = round(worn.duration)
    bouts = [bout.between(0, end) for bout in part.bouts if bout.start < end]
    return days_of([Part(1, "The board's diary", bouts)])


def _truth(worn: Recording, result: Result) -> str:
    assert worn.labels is not None
    span = worn.time[0] + np.array([result.start, result.end]) - DELAY_FRAMES * FRAME_SECONDS
    labels = set(worn.labels[slice(*np.searchsorted(worn.time, span))])
    return labels.pop() or _CHANGING if len(labels) == 1 else _CHANGING
