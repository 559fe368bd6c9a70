"""Cuts labelled recordings into the windows that a board would see."""

from dataclasses import dataclass

import numpy as np

from anywear.chain.frames import DELAY_FRAMES, FRAME_SECONDS, to_frames, window_starts
from anywear.chain.padding import MIN_PADDED_SECONDS, padded
from anywear.recordings.recording import Recording

_LEAST_COVER = 0.75  # of a window, by the label that it is given


@dataclass(frozen=True)
class Windows:
    """Consecutive windows of one stretch."""

    frames: np.ndarray
    starts: np.ndarray
    labels: np.ndarray  # of str objects; "" where no label covers the window


def filled(stretch: Recording, length: int, share_before: float = 0.5) -> Recording | None:
    """The stretch, padded at rest if it is a trial shorter than a window. None if too short."""
    if stretch.duration < MIN_PADDED_SECONDS:
        return None
    if stretch.duration >= (length + 1) * FRAME_SECONDS:
        return stretch
    return padded(stretch, length, share_before)


def labelled_stretches(recording: Recording, length: int) -> list[Recording]:
    """A short trial is kept for padding. A fragment between gaps is not: that leaks its label."""
    stretches = list(recording.stretches())
    least_seconds = (length - 0.5) * FRAME_SECONDS if len(stretches) > 1 else 0
    return [each for each in stretches if each.duration >= least_seconds and any(each.spans())]


def windows_of(stretch: Recording, estimator: str, length: int, hop: int, skip: int = 0) -> Windows:
    """Windows from frame `skip` on."""
    frames = to_frames(stretch, estimator)
    starts = window_starts(len(frames) - skip, length, hop) + skip
    return Windows(frames, starts, window_labels(stretch, starts, length))


def window_labels(stretch: Recording, starts: np.ndarray, length: int) -> np.ndarray:
    """The label that covers each window. A span too brief to cover any gets the best centred."""
    labels = np.full(len(starts), "", object)
    if not len(starts):
        return labels
    frames_per_row = 1 / (stretch.rate * FRAME_SECONDS)
    brief = []
    for label, rows in stretch.spans():
        first = rows.start * frames_per_row + (DELAY_FRAMES if rows.start else 0)
        last = rows.stop * frames_per_row + DELAY_FRAMES
        cover = np.minimum(starts + length, last) - np.maximum(starts, first)
        labels[cover >= _LEAST_COVER * length] = label
        is_brief = MIN_PADDED_SECONDS / FRAME_SECONDS <= last - first < length
        if is_brief and _LEAST_COVER * (last - first) <= cover.max() < _LEAST_COVER * length:
            brief.append((np.abs(2 * starts + length - first - last).argmin(), label))
    for index, label in brief:
        labels[index] = label
    return labels
