"""Cross-validation: each fold trains a whole model, exports it, and scores the export."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from anywear.evaluation.metrics import Figures, mistakes, summarise
from anywear.evaluation.scoring import Condition, Run, score
from anywear.recognisers.matching import Trial
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Examples, Facts, Recogniser
from anywear.recordings.folds import folds_by_person, folds_of_blocks, make_folds
from anywear.support.errors import AnywearError
from anywear.support.parallel import in_parallel

SEEDS = 3
SLIDES_CM = (0, 5, 10, 15, 20)


def conditions(
    recogniser: Recogniser, seeds: int, slides_cm: Sequence[float] = ()
) -> list[Condition]:
    drawn = [Condition(seed, None, swapped) for swapped in (False, True) for seed in range(seeds)]
    drawn += [Condition(seed, after_a_walk=True) for seed in range(seeds)]
    slid = [Condition(0, centimetres / 100) for centimetres in slides_cm]
    return [Condition(), *drawn, *slid] if recogniser.protocol else [Condition()]


def cross_validate(
    recogniser: Recogniser,
    examples: Examples,
    recipe: Recipe,
    count: int | None,
    tested: Sequence[Condition],
    by_person: bool | None = None,
) -> Figures:
    """Holds out people if it can, else whole takes, else blocks of time: `count` folds at most."""
    by_person = not recogniser.is_personal if by_person is None else by_person
    scheme, folds = make_folds(examples.items, count, recogniser.take_folds, by_person)
    if folds is None:
        count = count or recogniser.take_folds
        examples = examples.in_blocks(count)
        scheme, folds = "time blocks", folds_of_blocks(examples.items, count)
    elif scheme == "takes":
        scheme = "repetitions" if recogniser.gives_events else "recordings"
    jobs = [
        (recogniser, examples.lesson(folds != fold), recipe, examples.trials(folds == fold), tested)
        for fold in np.unique(folds[folds >= 0])
    ]
    found = in_parallel(_fold, jobs, "Cross-validating", 1 if examples.is_small else recipe.jobs)
    made, runs, alone = zip(*found, strict=True)
    how = {"scheme": scheme, "folds": len(jobs), "made": list(made), "notes": list(examples.notes)}
    figures = how | figures_of(recogniser, [run for part in runs for run in part])
    if recogniser.base:
        figures["one_board"] = how | figures_of(recogniser.base, [r for p in alone for r in p])
    return figures


def study(
    recogniser: Recogniser,
    examples: Examples,
    recipe: Recipe,
    count: int | None,
    tested: Sequence[Condition],
) -> Figures:
    """`cross_validate`, with the further figures that this kind of recogniser offers."""
    figures = cross_validate(recogniser, examples, recipe, count, tested)
    figures["alternatives"] = {
        title: cross_validate(recogniser, examples, other, count, tested)
        for title, other in recogniser.alternatives(recipe).items()
    }
    if recogniser.is_personal and folds_by_person(examples.items) is not None:
        most = count or recogniser.take_folds
        figures["strangers"] = cross_validate(recogniser, examples, recipe, most, tested, True)
    return figures


def figures_of(recogniser: Recogniser, runs: Sequence[Run]) -> Figures:
    """A recogniser without a protocol has the same figures under `field` as `as_recorded`."""
    groups: dict[Any, list[Run]] = {}
    for run in runs:
        seed, metres, swapped, walked = vars(run.condition).values()
        name = "recorded" if seed is None else "interchanged" if swapped else "field"
        name = "after_a_walk" if walked else name
        groups.setdefault(name if metres is None else metres, []).append(run)
    if not any(run.truth.any() for run in groups.get("recorded", [])):
        raise AnywearError("No labelled window is left to score. Label longer stretches.")
    drawn = groups.get("field", groups["recorded"])
    summaries = {key: summarise(own) for key, own in groups.items()}
    field = summaries.get("field", summaries["recorded"])
    slides = sorted(key for key in groups if not isinstance(key, str))
    return {
        "recogniser": recogniser.name,
        "protocol": recogniser.protocol,
        "scored": "repetitions" if recogniser.gives_events else "windows",
        "people": len(field["per_person"]),
        "accuracy": field["accuracy"],
        "macro_f1": field["macro_f1"],
        "field": field,
        "as_recorded": summaries["recorded"],
        "accuracy_by_displacement_cm": {f"{100 * m:g}": summaries[m]["accuracy"] for m in slides},
        "mistakes": mistakes([run for run in drawn if not run.condition.seed]),
    } | {key: summaries[key] for key in ("interchanged", "after_a_walk") if key in summaries}


def _fold(
    recogniser: Recogniser,
    lesson: Any,
    recipe: Recipe,
    trials: Sequence[Trial],
    tested: Sequence[Condition],
) -> tuple[Facts, list[Run], list[Run]]:
    """What was made, its runs, and those of its base on each unit alone."""
    fitted, base = recogniser.fit(lesson, recipe), recogniser.base
    alone = [Trial((unit,)) for trial in trials for unit in trial.take]
    return (
        fitted.facts,
        score(recogniser, fitted.tables, trials, tested),
        score(base, fitted.tables, alone, tested) if base else [],
    )
