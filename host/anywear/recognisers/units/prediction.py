"""Labels, and positions, from a model of several units."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain, to_frames, window_starts
from anywear.chain.scenes import usable_scenes
from anywear.recognisers.activity.checks import WHOLE_SHARE
from anywear.recognisers.activity.classifier import WindowClassifier
from anywear.recognisers.results import Answer, Prediction
from anywear.recognisers.tables import Tables
from anywear.recognisers.units.arrangements import SIMULTANEOUS
from anywear.recognisers.units.heads import Heads
from anywear.recognisers.units.voting import vote
from anywear.recordings.recording import Recording
from anywear.recordings.simultaneous import NAMING, Scene
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core.tables import text

Both = tuple[Prediction, Prediction]  # plain, and smoothed


def takes_for(tables: Tables, recordings: Sequence[Recording]) -> list[list[Recording]]:
    """The recordings that this model reads together."""
    is_simultaneous = text(tables["units.arrangement"]) in SIMULTANEOUS
    takes: dict[object, list[Recording]] = defaultdict(list)
    for index, recording in enumerate(recordings):
        take = recording.person, recording.take, Path(recording.source).parent
        takes[take if is_simultaneous else index].append(recording)
    for first, *others in takes.values():
        if is_simultaneous and not others:
            feedback.warn(
                f"{first.source} has no simultaneous units, so it is labelled as by one board."
            )
    return list(takes.values())


def answer(tables: Tables, take: Sequence[Recording]) -> Answer:
    """A lone unit, where several are expected, is labelled as its board would label it."""
    name = text(tables.get("units.arrangement", b"scheme-1"))
    if name == "scheme-1" or (name in SIMULTANEOUS and len(take) == 1):
        return WindowClassifier(tables).answer(*take)
    heads, given = Heads(tables), tuple(unit.position for unit in take)
    expected = len(take) if name == "vote" else len(heads.positions) if name in SIMULTANEOUS else 1
    if len(take) != expected or (name == "fixed" and sorted(given) != heads.positions):
        raise AnywearError(
            f"This model reads {expected} units at once, of {', '.join(heads.positions)}; "
            f"{take[0].source or 'the take'} comes with {', '.join(each or '?' for each in given)}"
            f". {NAMING}"
        )
    if name == "fixed":
        take = sorted(take, key=lambda unit: unit.position)
    earliest = max(unit.time[0] for unit in take)
    plain: list[Prediction] = []
    smoothed: list[Prediction] = []
    for scene in usable_scenes(take, tables["activity.window"][0] * FRAME_SECONDS, None):
        latest = min(unit.time[-1] for unit in take) + 1 / scene[0].rate
        for both in _voted(tables, scene) if name == "vote" else _decided(tables, heads, scene):
            start, end = max(both[0].start, earliest), min(both[0].end, latest)  # less any padding
            for found, each in zip((plain, smoothed), both, strict=True):
                where = each.positions or given
                found.append(replace(each, start=float(start), end=float(end), positions=where))
    return Answer(plain, smoothed, locates=name not in ("fixed", "vote"))


def _voted(tables: Tables, scene: Scene) -> Iterator[Both]:
    answers = [WindowClassifier(tables).answer(unit) for unit in scene]
    for window in zip(*(zip(a.plain, a.smoothed, strict=True) for a in answers), strict=True):
        plain, smoothed = zip(*window, strict=True)
        span = plain[0].start, plain[0].end
        yield Prediction(*span, *vote(plain)), Prediction(*span, *vote(smoothed))


def _decided(tables: Tables, heads: Heads, scene: Scene) -> Iterator[Both]:
    length, hop, _ = tables["activity.window"]
    chain = WindowChain(text(tables["activity.transform"]), length, heads.listing)
    frames = [to_frames(unit, text(tables["estimator"])) for unit in scene]
    starts = window_starts(len(frames[0]), length, hop)
    if not len(starts):
        return
    found, places = heads.decide(np.stack([chain.features(f, starts) for f in frames], axis=1))
    belief, share = found[0], tables["activity.decision"][1] / WHOLE_SHARE
    for index, start in enumerate(scene[0].time[0] + starts * FRAME_SECONDS):
        belief = belief + share * (found[index] - belief)
        end = start + length * FRAME_SECONDS
        where = () if places is None else tuple(heads.positions[at] for at in places[index])
        plain, smoothed = (
            Prediction(start, end, heads.labels[each.argmax()], float(each.max()), False, where)
            for each in (found[index], belief)
        )
        yield plain, smoothed
