"""The scenes of a data set that hold a window, as recorded and as the field would change them."""

from collections.abc import Iterator, Sequence

import numpy as np

from anywear.chain import field
from anywear.chain.augment import restyled
from anywear.chain.frames import FRAME_SECONDS
from anywear.chain.windows import filled
from anywear.recordings.recording import Recording
from anywear.recordings.simultaneous import NAMING, Scene, scenes_of, takes_of
from anywear.support import feedback
from anywear.support.errors import AnywearError

_PIECE_SECONDS = 60  # of a training copy, between one draw and the next
_TRAINING_DRAWS = 2000  # keeps training's random numbers apart from those of the tests


def labelled_scenes(
    recordings: Sequence[Recording],
    positions: Sequence[str],
    together: bool,
    seconds: float,
    rate: float | None = None,
) -> list[tuple[Recording, Scene]]:
    """Those of all the positions together, or of each unit alone, after their first recording."""
    if together:
        takes, incomplete = takes_of(recordings, positions)
        if len(positions) < 2 or not takes:
            raise AnywearError(f"No take holds a unit at each of several positions. {NAMING}")
        if incomplete:
            feedback.warn(
                f"{incomplete} takes lack one of {', '.join(positions)}, and are left out."
            )
    else:
        takes = [[recording] for recording in recordings if recording.position in positions]
    scenes = [(take[0], scene) for take in takes for scene in usable_scenes(take, seconds, rate)]
    scenes = [(first, scene) for first, scene in scenes if any(scene[0].spans())]
    if not scenes:
        raise AnywearError(
            f"No labelled stretch fills a window of {seconds:g} s. Choose a shorter window"
            + (", and check that the units of a take share a clock." if together else ".")
        )
    return scenes


def usable_scenes(take: Sequence[Recording], seconds: float, rate: float | None) -> list[Scene]:
    """A short trial is padded at rest. A fragment between gaps is not: that leaks its label."""
    scenes = list(scenes_of(take, rate))
    if len(scenes) == 1:
        return list(padded(scenes[0], seconds))
    return [scene for scene in scenes if scene[0].duration > seconds - 1e-6]


def in_the_field(scene: Scene, seed: int) -> Scene:
    """A test draw: every unit gets its own."""
    return tuple(field.in_the_field(unit, field.draw_for(unit, seed)) for unit in scene)


def training_copy(scene: Scene, copy: int, seconds: float, variety: float = 0) -> Iterator[Scene]:
    """Pieces of the scene, each with its own draw. `variety` changes the wearer's style too."""
    window = round(seconds * scene[0].rate)
    windows = len(scene[0]) // window
    count = max(1, round(windows * seconds / _PIECE_SECONDS))
    edges = [window * (windows * index // count) for index in range(count)]
    rng = field.draw_for(scene[0], _TRAINING_DRAWS, copy)
    for first, last in zip(edges, [*edges[1:], len(scene[0])], strict=True):
        piece = tuple(unit.rows(slice(first, last)) for unit in scene)
        if variety:
            style = rng.integers(1 << 32)  # one wearer, so one style for all the units
            piece = tuple(
                next(restyled(unit, np.random.default_rng(style), variety)) for unit in piece
            )
        for whole in padded(piece, seconds):
            yield tuple(field.in_the_field(unit, rng) for unit in whole)


def padded(scene: Scene, seconds: float) -> Iterator[Scene]:
    units = [filled(unit, int(np.ceil(seconds / FRAME_SECONDS - 1e-6))) for unit in scene]
    if whole := tuple(unit for unit in units if unit is not None):
        yield whole
