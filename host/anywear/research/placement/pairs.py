"""Finds recordings and the skeletons that were filmed with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from anywear.recordings import ReadOptions, load
from anywear.recordings.containers.ordering import natural
from anywear.recordings.published import utd_mhad
from anywear.recordings.recording import Recording
from anywear.research.placement.matching import BLOCK_SECONDS, Match, match
from anywear.research.placement.motion import felt, seen
from anywear.research.placement.skeleton import Skeleton, read_kinect, read_skeleton
from anywear.support import feedback
from anywear.support.errors import AnywearError

MAX_PAIR_SECONDS = 3600

_ENDING = ".skeleton.csv"


@dataclass(frozen=True)
class Pair:
    recording: Recording
    skeleton: Skeleton


def read_pairs(folder: Path, options: ReadOptions = ReadOptions()) -> list[Pair]:  # noqa: B008
    """The pairs `NAME.csv` and `NAME.skeleton.csv` in a folder, or UTD-MHAD's of one wearing."""
    if not folder.is_dir():
        problem = "is not a folder" if folder.exists() else "does not exist"
        raise AnywearError(f"{folder} {problem}. Give the folder of NAME.csv and NAME{_ENDING}.")
    skeletons = _skeletons_in(folder)
    pairs = _native_pairs(skeletons, options) if skeletons else _kinect_pairs(folder, options)
    if not pairs:
        raise AnywearError(
            f"{folder} holds no pair of a recording NAME.csv and a skeleton NAME{_ENDING}."
        )
    return pairs


def match_pairs(pairs: Sequence[Pair], max_delay: float | None = None) -> list[Match]:
    matches = []
    for pair in feedback.progress(pairs, "Matching", len(pairs)):
        recording, name = pair.recording, pair.recording.source or "A recording"
        if max(t[-1] - t[0] for t in (recording.time, pair.skeleton.time)) > MAX_PAIR_SECONDS:
            raise AnywearError(
                f"{name} or its skeleton spans more than an hour. Keep a few minutes of each."
            )
        try:
            is_brief = recording.duration < BLOCK_SECONDS
            found = None if is_brief else match(felt(recording), seen(pair.skeleton), max_delay)
        except AnywearError as error:
            raise AnywearError(f"{name}: {error}") from None
        if found:
            matches.append(found)
        else:
            feedback.warn(f"{name} never runs for half a second, and is left out.")
    return matches


def _skeletons_in(folder: Path) -> list[Path]:
    """Those in the folder itself or, failing that, in the one folder below it that has some."""
    for pattern in ("*", "*/*"):
        found = [p for p in folder.glob(pattern) if p.name.lower().endswith(_ENDING)]
        found = sorted((p for p in found if not p.name.startswith(".")), key=natural)
        if len({path.parent for path in found}) > 1:
            raise AnywearError(
                f"{folder} holds skeletons in several folders. Give the folder of one wearing, "
                f"such as {found[0].parent}."
            )
        if found:
            return found
    return []


def _native_pairs(skeletons: Sequence[Path], options: ReadOptions) -> list[Pair]:
    pairs = []
    for path in skeletons:
        partner = path.with_name(path.name[: -len(_ENDING)] + path.suffix)
        if not partner.is_file():
            feedback.warn(f"{path} has no recording {partner.name} beside it, and is left out.")
            continue
        recording, *others = load(partner, options)
        if others:
            raise AnywearError(f"{partner} holds several units. Choose one with --position.")
        pairs.append(Pair(recording, read_skeleton(path)))
    return pairs


def _kinect_pairs(folder: Path, options: ReadOptions) -> list[Pair]:
    recordings = load(folder, options) if utd_mhad.find(folder) else []
    if len({(recording.person, recording.position) for recording in recordings}) > 1:
        first = recordings[0]
        raise AnywearError(
            f"{folder} holds several wearings of a sensor. Choose one, as in "
            f"--person {first.person} --position {first.position}."
        )
    return [pair for recording in recordings if (pair := kinect_pair(recording))]


def kinect_pair(recording: Recording) -> Pair | None:
    """A UTD-MHAD trial with its skeleton, if that is there."""
    path = utd_mhad.skeleton_path(recording)
    return Pair(recording, read_kinect(path, *recording.time[[0, -1]])) if path else None
