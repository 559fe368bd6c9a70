"""Talks the wearer through a recording. Countdowns run on the sensor's own samples."""

import time
from collections.abc import Callable
from pathlib import Path

from anywear.board.record.data_folder import Subject, describe, save, save_checked
from anywear.board.record.samples import SampleStream, Take
from anywear.recognisers.gestures.trimming import REST_KEPT_SECONDS, trim_rest
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.feedback import Meter

Report = Callable[[str], None]

_STEP_SECONDS = 0.25
_CHECKPOINT_SECONDS = 30  # of the host's clock: what a crash of the host could lose
_MOST_FAILURES = 3  # in a row


def record_activity(
    stream: SampleStream,
    data: Path,
    subject: Subject,
    seconds: float,
    countdown: int,
    report: Report,
) -> None:
    """Whatever ends it, what has arrived is saved."""
    _count_down(stream, f"Get ready for '{subject.label}'.", countdown)
    feedback.note(f"Recording for {seconds:g} s. Ctrl-C stops early, and keeps what there is.")
    take, path, saved_at = Take(), None, time.monotonic()
    try:
        with Meter(subject.label, seconds) as meter:
            while take.seconds < seconds - 1e-6:
                stream.take(min(take.seconds + _STEP_SECONDS, seconds), take)
                meter.show(take.seconds, describe(take))
                if time.monotonic() - saved_at > _CHECKPOINT_SECONDS + take.seconds / 100:
                    path, saved_at = save(data, subject, take.recording(), path), time.monotonic()
    finally:
        if len(take) > 1:
            report(
                f"Saved {save_checked(data, subject, take.recording(), path)}: {describe(take)}."
            )
        if take.lost:
            feedback.warn(f"{take.lost} samples were lost. The time column shows the gaps.")


def record_gesture(
    stream: SampleStream,
    data: Path,
    subject: Subject,
    seconds: float,
    countdown: int,
    repetitions: int,
    report: Report,
) -> None:
    """One file for each repetition, trimmed to the movement and a little rest."""
    done = failures = 0
    while done < repetitions:
        prompt = f"'{subject.label}', {done + 1} of {repetitions}: hold still."
        _count_down(stream, prompt, countdown)
        take = stream.take(REST_KEPT_SECONDS)
        feedback.note("Now: do it once, then hold still.")
        whole = stream.take(REST_KEPT_SECONDS + seconds, take).recording()
        movement = whole if whole.emg else trim_rest(whole)  # a sign may move only the fingers
        lost = take.lost or take.emg_lost
        if movement is not None and not lost:
            done, failures = done + 1, 0
            report(f"Saved {save_checked(data, subject, movement)}: {movement.duration:.1f} s.")
            continue
        failures += 1
        trouble = "Samples were lost" if lost else "Nothing moved"
        if failures == _MOST_FAILURES:
            raise AnywearError(
                f"{trouble}, {failures} times in a row. Check that the board is on the limb that "
                "moves, and run `anywear doctor`."
            )
        feedback.warn(f"{trouble}, so that one is not kept. Again.")


def _count_down(stream: SampleStream, prompt: str, seconds: int) -> None:
    feedback.note(prompt)
    for left in range(seconds, 0, -1):
        feedback.note(f"  {left}")
        stream.take(1)
