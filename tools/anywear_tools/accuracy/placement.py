"""The tables of docs/placement.md: `python -m anywear_tools.accuracy.placement DATA`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import click
import numpy as np
from scipy.spatial.transform import Rotation

from anywear.chain.field import rotated
from anywear.model.prediction import predict
from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recordings import load
from anywear.recordings.recording import Recording
from anywear.research import placement
from anywear.research.placement import Location, Pair, match_pairs
from anywear.research.placement.matching import MIRROR, Match
from anywear.research.placement.mounting import degrees_of
from anywear.research.placement.pairs import kinect_pair
from anywear.research.placement.skeleton import JOINTS, Skeleton
from anywear_tools.archives import find_dataset
from anywear_tools.markdown import print_table

SEGMENT_AT = {"right_wrist": "right_forearm", "right_thigh": "right_thigh"}
DEVELOPMENT_PEOPLE = ("s1", "s2", "s3")  # the settings were chosen on these

_TRIAL_COUNTS = (1, 2, 4, 8, 16)
_DRAWS = 24

Change = Callable[[Pair, np.random.Generator], Pair]


@dataclass(frozen=True)
class Wearing:
    person: str
    segment: str
    pairs: Sequence[Pair]

    @cached_property
    def matches(self) -> list[Match]:
        return match_pairs(self.pairs)

    def trials(self, numbers: str) -> "Wearing":
        return replace(self, pairs=[p for p in self.pairs if p.recording.take[-1] in numbers])

    def turned(self, rotation: Rotation) -> "Wearing":
        pairs = [replace(p, recording=rotated(p.recording, rotation)) for p in self.pairs]
        return replace(self, pairs=pairs)


def wearings_of(recordings: Iterable[Recording]) -> list[Wearing]:
    pairs = defaultdict(list)
    for recording in recordings:
        if pair := kinect_pair(recording):
            pairs[recording.person, SEGMENT_AT[recording.position]].append(pair)
    return [Wearing(*key, own) for key, own in sorted(pairs.items())]


def delayed(pair: Pair, rng: np.random.Generator) -> Pair:
    """The sensor any way round, the camera up to 0.5 s late to start, on a clock of its own."""
    first = rng.integers(15)
    time, joints = pair.skeleton.time[first:], pair.skeleton.joints[first:]
    recording = rotated(pair.recording, Rotation.random(None, rng))
    return Pair(recording, Skeleton(time + rng.uniform(-100, 100), joints))


def occluded(pair: Pair, rng: np.random.Generator) -> Pair:
    """Each joint lost for a fifth of the trial."""
    joints = pair.skeleton.joints.copy()
    for joint, first in enumerate(rng.integers(len(joints) * 4 // 5, size=len(JOINTS))):
        joints[first : first + len(joints) // 5, joint] = np.nan
    return replace(pair, skeleton=replace(pair.skeleton, joints=joints))


def mirrored(pair: Pair, _: np.random.Generator) -> Pair:
    return replace(pair, skeleton=replace(pair.skeleton, joints=pair.skeleton.joints * MIRROR))


def hip_centred(pair: Pair, _: np.random.Generator) -> Pair:
    joints = pair.skeleton.joints
    hips = joints[:, [JOINTS.index("left_hip"), JOINTS.index("right_hip")]].mean(axis=1)
    return replace(pair, skeleton=replace(pair.skeleton, joints=joints - hips[:, None]))


def without_gyro(pair: Pair, _: np.random.Generator) -> Pair:
    return replace(pair, recording=replace(pair.recording, gyro=None))


def _shares(outcomes: Sequence[tuple[Location, str]]) -> str:
    right = np.mean([found.segment == truth for found, truth in outcomes])
    wrong = np.mean([found.segment not in (truth, None) for found, truth in outcomes])
    return f"{100 * right:.0f} / {100 * wrong:.0f}"


def _against_seconds(wearings: Sequence[Wearing]) -> None:
    rows, rng = [], np.random.default_rng(0)
    for segment in SEGMENT_AT.values():
        own = [wearing for wearing in wearings if wearing.segment == segment]
        for count in (*_TRIAL_COUNTS, None):
            draws = [
                (w.person, [w.matches[i] for i in rng.permutation(len(w.matches))[:count]])
                for w in own
                for _ in range(_DRAWS if count else 1)
            ]
            found = [(placement.locate(matches), segment) for _, matches in draws]
            fresh = [f for f, d in zip(found, draws, strict=True) if d[0] not in DEVELOPMENT_PEOPLE]
            seconds = np.mean([location.moving_seconds for location, _ in found])
            by_cascade = _shares([(placement.cascade(matches), segment) for _, matches in draws])
            shares = _shares(found), _shares(fresh), by_cascade
            rows.append((segment, count or "all", f"{seconds:.0f}", *shares))
    print_table(("Segment", "Trials", "Seconds", "Default", "Default, others", "Cascade"), rows)


def _under_changes(wearings: Sequence[Wearing]) -> None:
    rows, rng = [], np.random.default_rng(0)
    changes: tuple[Change, ...] = (delayed, occluded, mirrored, hip_centred, without_gyro)
    for change in changes:
        outcomes = defaultdict(list)
        for wearing in wearings:
            pairs = wearing.trials("1" if "arm" in wearing.segment else "1234").pairs
            found = placement.locate(match_pairs([change(pair, rng) for pair in pairs]))
            outcomes[wearing.segment].append((found, wearing.segment))
        rows.append((change.__name__, *(_shares(outcomes[s]) for s in SEGMENT_AT.values())))
    print_table(("Change", *SEGMENT_AT.values()), rows)


def _rms(degrees: Sequence[float]) -> str:
    return f"{np.sqrt(np.mean(np.square(degrees))):.1f}"


def _alignment(wearings: Sequence[Wearing]) -> None:
    """A rotation of trials 3 and 4 is recovered against trials 1 and 2."""
    errors, rng = defaultdict(list), np.random.default_rng(0)
    for wearing in wearings:
        segment, before, after = wearing.segment, wearing.trials("12"), wearing.trials("34")
        own = placement.align(before.matches, segment, "search").matrix
        yaw, roll = (Rotation.from_euler(axis, rng.uniform(-np.pi, np.pi)) for axis in "yz")
        flat = Rotation.from_matrix(own.T @ yaw.as_matrix().T @ own)
        for kind, rotation in (("Any", Rotation.random(None, rng)), ("Flat", roll * flat)):
            turned = after.turned(rotation)
            for method in ("fit", "search"):
                now, then = (placement.align(w.matches, segment, method) for w in (turned, before))
                errors[kind, method, segment].append(
                    degrees_of(now.onto(then) @ rotation.as_matrix())
                )
        for method in ("fit", "search"):
            whole = placement.align(wearing.matches, segment, method)
            errors["Single windows", method, segment].append(whole.spread_degrees)
            for number in "1234":
                chosen = zip(wearing.matches, wearing.pairs, strict=True)
                takes = [(match, pair.recording.take[-1] == number) for match, pair in chosen]
                one, rest = (
                    placement.align([m for m, is_it in takes if is_it == wanted], segment, method)
                    for wanted in (True, False)
                )
                errors["One trial of each action", method, segment].append(
                    degrees_of(one.onto(rest))
                )
    columns = [(method, segment) for method in ("fit", "search") for segment in SEGMENT_AT.values()]
    kinds = dict.fromkeys(kind for kind, _, _ in errors)
    rows = [(kind, *(_rms(errors[kind, *column]) for column in columns)) for kind in kinds]
    print_table(("Degrees RMS", *(", ".join(column) for column in columns)), rows)


def _raw_axes(wearings: Sequence[Wearing]) -> None:
    """Three folds of people. The reference is the training people's mounting, pooled."""
    rows, rng = [], np.random.default_rng(0)
    for segment in SEGMENT_AT.values():
        own = [wearing for wearing in wearings if wearing.segment == segment]
        right: dict[int, list[bool]] = defaultdict(list)
        for fold in range(3):
            known = [wearing for index, wearing in enumerate(own) if index % 3 != fold]
            recipe = Recipe(method="raw", classifier="lda", window_seconds=2, jobs=1)
            model = train([p.recording for w in known for p in w.pairs], recipe, validate=False)
            reference = placement.align([m for w in known for m in w.matches], segment)
            for wearing in own[fold::3]:
                turned = wearing.turned(Rotation.random(None, rng))
                back = placement.align(turned.trials("1").matches, segment).onto(reference)
                aligned = turned.turned(Rotation.from_matrix(back))
                for column, each in enumerate((wearing, turned, aligned)):
                    for recording in (pair.recording for pair in each.pairs):
                        truth, _ = next(recording.spans())
                        right[column] += [
                            p.label == truth for p in predict(model, recording, False)
                        ]
        rows.append((segment, *(f"{100 * np.mean(each):.1f}" for each in right.values())))
    print_table(("Raw-axes model, % of windows", "As worn", "Turned", "Aligned"), rows)


_TABLES = {
    "seconds": _against_seconds,
    "changes": _under_changes,
    "align": _alignment,
    "raw": _raw_axes,
}


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("tables", nargs=-1, type=click.Choice(list(_TABLES)))
def main(data: Path, tables: tuple[str, ...]) -> None:
    wearings = wearings_of(load(find_dataset(data, "utd_mhad")))
    for name in tables or _TABLES:
        _TABLES[name](wearings)


if __name__ == "__main__":
    main()
