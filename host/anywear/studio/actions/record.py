"""Step 2: the live signal, recording, and exports from other tools."""

import os
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from anywear.board.install.deploy import prepare
from anywear.board.link.repl import Repl
from anywear.board.record import guided
from anywear.board.record.data_folder import Subject, add, require_writable
from anywear.board.record.samples import SCALES, Sample, SampleStream
from anywear.recordings import ReadOptions, load
from anywear.studio.jobs import Job
from anywear.studio.studio import Studio
from anywear.support.errors import AnywearError

_SHOWN_SAMPLES = 400  # about 8 s
_MOST_SECONDS = 86_400


def watch_signal(studio: Studio) -> dict[str, Any]:
    port = studio.boards.port

    def work(job: Job) -> None:
        with _sampling(port, job) as stream:
            deque(stream, maxlen=0)

    return studio.on_board.start("signal", work, is_view=True)


def record(
    studio: Studio,
    person: str,
    label: str,
    position: str = "",
    seconds: float = 60,
    countdown: int = 3,
    repetitions: int = 0,
) -> dict[str, Any]:
    """With `repetitions`, a gesture."""
    if not (1 <= seconds <= _MOST_SECONDS and 0 <= countdown <= 600 and 0 <= repetitions <= 1000):
        raise AnywearError("Record for 1 s to a day, after a countdown of up to 600 s.")
    folder, port = studio.folder, studio.boards.port
    subject = Subject(person.strip(), label.strip(), position.strip())
    require_writable(folder.inside(subject.person))

    def work(job: Job) -> None:
        def report(text: str) -> None:
            job.notes.append({"text": folder.shown(text), "is_result": True})

        with _sampling(port, job) as stream:
            plan = stream, folder.root, subject, seconds, countdown
            if repetitions:
                guided.record_gesture(*plan, repetitions, report)
            else:
                guided.record_activity(*plan, report)

    return studio.on_board.start("record", work)


def add_export(studio: Studio, path: Path, given: dict[str, str]) -> dict[str, Any]:
    """`given` has the person, and perhaps a label and the readers' options, all as text."""
    person = Subject(given.get("person", "").strip(), "-").person
    studio.folder.inside(person)
    texts: dict[str, Any] = {k: given.get(k) or None for k in ("label", "accel_unit", "gyro_unit")}
    try:
        rate = float(given["rate"]) if given.get("rate") else None
    except ValueError:
        raise AnywearError("Give the rate as a number of samples a second.") from None
    try:
        found = load(path, ReadOptions(rate=rate, **texts))
    except AnywearError as error:
        raise AnywearError(str(error).replace(f"{path.parent}{os.sep}", "")) from None
    if len({each.person for each in found}) == 1:
        found = [replace(each, person=person) for each in found]
    for each in found:
        studio.folder.inside(each.person or person)
    written = [studio.folder.shown(str(each)) for each in add(studio.folder.root, found)]
    return {"written": written, "notes": sorted({note for each in found for note in each.notes})}


@contextmanager
def _sampling(port: str, job: Job) -> Iterator[SampleStream]:
    recent: deque[Sample] = deque(maxlen=_SHOWN_SAMPLES)

    def keep(sample: Sample) -> None:
        recent.append(sample)
        job.check()

    def signal() -> dict[str, Any] | None:
        if not (samples := recent.copy()):
            return None
        values = (np.array([each.values for each in samples]) / SCALES).T.round(3).tolist()
        time = np.arange(1 - len(samples), 1) * 1000 / samples[-1].rate_mhz
        return {"time": time.round(3).tolist(), "accel": values[:3], "gyro": values[3:6]}

    job.live = signal
    with Repl(port) as repl:
        prepare(repl, None, None)
        yield SampleStream(repl, on_sample=keep)


ACTIONS = (watch_signal, record)
