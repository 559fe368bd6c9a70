"""Labels, and positions, from a model of several units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain, to_frames, window_starts
from anywear.chain.scenes import usable_scenes
from anywear.model import Model
from anywear.model.prediction import Prediction, with_sensors_of
from anywear.recognisers.units.arrangements import SIMULTANEOUS
from anywear.recognisers.units.model import UnitsModel
from anywear.recordings.recording import Recording
from anywear.recordings.simultaneous import NAMING
from anywear.support.errors import AnywearError
from anywear_core.tables import text

_WHOLE_SHARE = 256


@dataclass(frozen=True)
class Located(Prediction):
    positions: tuple[str, ...] = ()  # of the units, in the order in which they were given


def predict_units(model: Model, take: Sequence[Recording], smoothed: bool = True) -> list[Located]:
    """`take` holds one unit for schemes 2 and 3, and otherwise one for each position."""
    units = UnitsModel(model.tables)
    name = units.arrangement.name
    expected = len(units.positions) if name in SIMULTANEOUS else 1
    given = [unit.position for unit in take]
    if len(take) != expected or (name == "fixed" and sorted(given) != units.positions):
        raise AnywearError(
            f"This model reads {expected} units at once, of {', '.join(units.positions)}; "
            f"{take[0].source or 'the take'} comes with {', '.join(each or '?' for each in given)}"
            f". {NAMING}"
        )
    if name == "fixed":
        take = sorted(take, key=lambda unit: unit.position)
    take = [with_sensors_of(model, replace(unit, labels=None)) for unit in take]
    return [
        found if found.positions else replace(found, positions=tuple(given))
        for found in _predictions(model, units, take, smoothed)
    ]


def _predictions(
    model: Model, units: UnitsModel, take: Sequence[Recording], smoothed: bool
) -> Iterator[Located]:
    length, hop, _ = model.tables["activity.window"]
    chain = WindowChain(text(model.tables["activity.transform"]), length, units.listing)
    share = model.tables["activity.decision"][1] / _WHOLE_SHARE if smoothed else 1.0
    earliest, latest = max(unit.time[0] for unit in take), min(unit.time[-1] for unit in take)
    for scene in usable_scenes(take, length * FRAME_SECONDS, None):
        frames = [to_frames(unit, model.estimator) for unit in scene]
        starts = window_starts(len(frames[0]), length, hop)
        if not len(starts):
            continue
        found, places = units.decide(np.stack([chain.features(f, starts) for f in frames], axis=1))
        belief = found[0]
        for index, start in enumerate(scene[0].time[0] + starts * FRAME_SECONDS):
            belief = belief + share * (found[index] - belief)
            end = min(
                start + length * FRAME_SECONDS, latest + 1 / scene[0].rate
            )  # less any padding
            where = () if places is None else tuple(units.positions[at] for at in places[index])
            label = units.labels[belief.argmax()]
            yield Located(
                float(max(start, earliest)), float(end), label, float(belief.max()), positions=where
            )
