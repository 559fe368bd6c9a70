"""The accuracy tables of docs/signs.md: `python -m anywear_tools.accuracy.signs DATA`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click
import numpy as np

from anywear.board.virtual import in_turn
from anywear.evaluation.scoring import Condition
from anywear.evaluation.validation import cross_validate
from anywear.model.prediction import predict
from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.signs import RECOGNISER as SIGNS
from anywear.recognisers.signs.checks import MAX_WINDOWS
from anywear.recognisers.signs.pool import SENSORS
from anywear.recognisers.signs.repetitions import gather
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.signs.signals import Cut, Signals
from anywear.recognisers.signs.training import WU_CLASSIFIERS
from anywear.recordings import load
from anywear.recordings.recording import Recording
from anywear_core.signs.segmenter import OCTAVE
from anywear_tools.archives import find_dataset
from anywear_tools.markdown import print_table


def wu_cuts(signals: Signals) -> list[Cut]:
    """Wu's rule: after five windows below half the threshold, it becomes four times their level."""
    cuts, threshold, run, silent = [], np.inf, 0, 0
    quiet: list[int] = []
    for index, level in enumerate(signals.levels):
        quiet = [*quiet, level] if level < threshold - OCTAVE else []
        if len(quiet) == 5:
            threshold, quiet = float(np.mean(quiet)) + 2 * OCTAVE, []
        silent = 0 if level > threshold else silent + 1
        run = run + 1 if not silent or run >= 5 else 0
        if run and (silent == 4 or run == MAX_WINDOWS):
            cuts.append(Cut(index + 1 - run, run - silent))
            run = 0
    return cuts


def segmentation(recording: Recording, by_wu: bool = False) -> tuple[int, int, int]:
    """Actions labelled, segments found, and pairs of the two that overlap, each used once."""
    (stretch,) = recording.stretches()
    signals = Signals.of(stretch, Sampling.of([stretch]))
    cuts = wu_cuts(signals) if by_wu else signals.untrained_cuts()
    free = [stretch.time[0] + np.array(cut.seconds) for cut in cuts]
    actions = [recording.time[rows][[0, -1]] for _, rows in recording.spans()]
    for start, end in actions:
        overlapping = [i for i, cut in enumerate(free) if cut[0] < end and cut[1] > start]
        if overlapping:
            del free[overlapping[0]]
    return len(actions), len(cuts), len(cuts) - len(free)


def _segmentation(data: Path) -> None:
    rows, recordings = [], load(find_dataset(data, "myo_continuous"))
    for name, by_wu in (("Default", False), ("Wu's", True)):
        actions, found, matched = np.array([segmentation(r, by_wu) for r in recordings]).T
        count_error = np.abs(found - actions).sum() / actions.sum()
        shares = matched.sum() / actions.sum(), matched.sum() / found.sum(), count_error
        rows.append((name, actions.sum(), found.sum(), *(f"{100 * s:.0f} %" for s in shares)))
    print_table(("Threshold", "Actions", "Found", "Recall", "Precision", "Count error"), rows)


def _classifiers(data: Path) -> None:
    corpus = gather(load(find_dataset(data, "lis_myo")))
    rows = []
    for name in WU_CLASSIFIERS:
        recipes = [Recipe(classifier=name, sensors=sensors) for sensors in SENSORS]
        recipes.append(Recipe(classifier=name, method="wu"))
        figures = [cross_validate(SIGNS, corpus, each, None, [Condition()]) for each in recipes]
        rows.append((name, *(f"{100 * each['accuracy']:.1f}" for each in figures)))
    print_table(("Classifier", *SENSORS, "both, by gain alone"), rows)


def _streams(data: Path) -> None:
    """Every third repetition is held out, and played with no pause, in a shuffled order."""
    recordings = load(find_dataset(data, "lis_myo"))
    known = [recording for index, recording in enumerate(recordings) if index % 3]
    model = train(known, Recipe(recogniser="signs"), validate=False)
    held_out: Sequence[Recording] = recordings[::3]
    held_out = [held_out[i] for i in np.random.default_rng(0).permutation(len(held_out))]
    found = predict(model, replace(in_turn(held_out), labels=None))
    ends = np.cumsum([recording.duration for recording in held_out])
    given = {(int(np.searchsorted(ends, (p.start + p.end) / 2)), p.label) for p in found}
    right = sum((index, next(r.spans())[0]) in given for index, r in enumerate(held_out))
    print_table(("Signs played", "Events", "Right"), [(len(held_out), len(found), right)])


_TABLES = {"classifiers": _classifiers, "streams": _streams, "segmentation": _segmentation}


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("tables", nargs=-1, type=click.Choice(list(_TABLES)))
def main(data: Path, tables: tuple[str, ...]) -> None:
    for name in tables or _TABLES:
        _TABLES[name](data)


if __name__ == "__main__":
    main()
