"""Cross-validation: each fold trains a whole model, exports it, and scores the export."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from anywear.chain.frames import FRAME_SECONDS
from anywear.evaluation.scoring import Condition, Run, score
from anywear.evaluation.summary import Figures, summarise
from anywear.model import Model
from anywear.recognisers.activity.examples import Examples, make_examples
from anywear.recognisers.activity.fit import fit_model
from anywear.recognisers.activity.plan import Plan, make_plan
from anywear.recognisers.activity.rows import Origins
from anywear.recognisers.recipe import Recipe
from anywear.recordings.folds import Folds, TooLittleData, make_folds
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from anywear.support.parallel import in_parallel

SEEDS = 3
SLIDES_CM = (0, 5, 10, 15, 20)

_TRAINING_FOLDS = 4  # `train` validates briefly; `evaluate` is the thorough one


def evaluate(
    recordings: Sequence[Recording],
    recipe: Recipe | None = None,
    folds: int | None = None,
    seeds: int = SEEDS,
    slides_cm: Sequence[float] = (),
) -> Figures:
    """Leave one person out, or `folds` groups of people. See docs/training.md for the keys."""
    plan = make_plan(recordings, recipe or Recipe())
    split = make_folds(recordings, folds, plan.length * FRAME_SECONDS)
    examples = make_examples(split.recordings, plan)
    figures = _cross_validate(split, plan, examples, conditions(seeds, slides_cm))
    return {**figures, "notes": list(plan.notes)}


def evaluate_model(
    model: Model,
    recordings: Sequence[Recording],
    seeds: int = SEEDS,
    slides_cm: Sequence[float] = (),
) -> Figures:
    """Score a finished model. It is for the caller to know that these people are new to it."""
    if "activity" not in model.recognisers:
        raise AnywearError("This model has no activities to score. Use `anywear predict`.")
    batches = [(model, [recording], conditions(seeds, slides_cm)) for recording in recordings]
    runs = [run for part in in_parallel(score, batches, "Scoring", 1) for run in part]
    figures = _figures(runs, model.tables["activity.window"][1] * FRAME_SECONDS)
    return {"held_out": "nothing", "folds": 0, "people": _people(runs), **figures, "notes": []}


def validate_training(recordings: Sequence[Recording], plan: Plan, examples: Examples) -> Figures:
    """The figures that `train` stores in a model. The examples are those that it was fitted on."""
    try:
        split = make_folds(recordings, _TRAINING_FOLDS, plan.length * FRAME_SECONDS)
    except TooLittleData as error:
        return {"not_validated": str(error)}
    if split.recordings is not recordings:
        examples = make_examples(split.recordings, plan)
    return _cross_validate(split, plan, examples, conditions(seeds=1))


def conditions(seeds: int, slides_cm: Sequence[float] = ()) -> list[Condition]:
    slid = [Condition(0, centimetres / 100) for centimetres in slides_cm]
    return [Condition(), *map(Condition, range(seeds)), *slid]


def _cross_validate(
    split: Folds, plan: Plan, examples: Examples, tested: Sequence[Condition]
) -> Figures:
    origins = Origins.of(split.recordings)
    jobs = []
    for fold in split.numbers:
        rows = np.flatnonzero(split.held_out_in[examples.recordings] != fold)
        held_out = list(compress(split.recordings, split.held_out_in == fold))
        jobs.append((examples, rows, origins, plan, held_out, tested))
    results = list(in_parallel(_run_fold, jobs, "Cross-validating", plan.jobs))
    runs = [run for _, part in results for run in part]
    return {
        "held_out": split.scheme,
        "folds": len(jobs),
        "people": _people(runs),
        "classifiers": [name for name, _ in results],
        **_figures(runs, plan.hop * FRAME_SECONDS),
    }


def _run_fold(
    examples: Examples,
    rows: np.ndarray,
    origins: Origins,
    plan: Plan,
    held_out: Sequence[Recording],
    tested: Sequence[Condition],
) -> tuple[str, list[Run]]:
    model = fit_model(examples, rows, origins, plan)
    return model.validation["model"]["classifier"], score(model, held_out, tested)


def _people(runs: Sequence[Run]) -> int:
    return len({run.person for run in runs})


def _figures(runs: Sequence[Run], hop_seconds: float) -> Figures:
    recorded = [run for run in runs if run.condition.seed is None]
    if not recorded:
        raise AnywearError("No labelled window is left to score. Label longer stretches.")
    drawn = [r for r in runs if r.condition.seed is not None and r.condition.slide_metres is None]
    field = summarise(drawn, hop_seconds)
    slid = {}
    for metres in sorted(
        {r.condition.slide_metres for r in runs if r.condition.slide_metres is not None}
    ):
        right = [r.predicted == r.truth for r in runs if r.condition.slide_metres == metres]
        slid[f"{100 * metres:g}"] = round(float(np.concatenate(right).mean()), 4)
    return {
        "accuracy": field["accuracy"],
        "macro_f1": field["macro_f1"],
        "field": field,
        "as_recorded": summarise(recorded, hop_seconds),
        "accuracy_by_displacement_cm": slid,
    }
