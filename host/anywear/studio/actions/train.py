"""Step 4: train a model into the data folder, and say how good it is."""

from typing import Any

from anywear.evaluation import text
from anywear.evaluation.metrics import Figures, worst_confusions
from anywear.model.file import check_replaceable
from anywear.model.training import make_model
from anywear.recognisers import suited_to
from anywear.recognisers.recipe import Recipe
from anywear.recordings.findings import tell
from anywear.studio.folder import MODEL_SUFFIX, DataFolder
from anywear.studio.jobs import Job
from anywear.studio.studio import Studio
from anywear.support.errors import AnywearError

_MOST_KB = 1024


def train(
    studio: Studio,
    name: str,
    gestures: bool = False,
    accel_only: bool = False,
    background: bool = False,
    same_wearing: bool = False,
    budget_kb: int = 0,
) -> dict[str, Any]:
    folder = studio.folder
    path = folder.inside(name.strip().removesuffix(MODEL_SUFFIX) + MODEL_SUFFIX)
    if path.parent != folder.root or path.name.startswith("."):
        raise AnywearError("Give the model a plain name, such as kitchen.")
    check_replaceable(path)
    choices: dict[str, Any] = {
        "recogniser": gestures and "gestures",
        "accel_only": accel_only,
        "background": background,
        "same_wearing": same_wearing,
        "budget_bytes": min(budget_kb, _MOST_KB) << 10,
    }
    given = {option: value for option, value in choices.items() if value}
    recipe = Recipe(**given, given=frozenset(given))

    def work(job: Job) -> dict[str, Any]:
        if not (recordings := list(folder.recordings().values())):
            raise AnywearError("There is nothing to train on. Record two labels first, in step 2.")
        tell(each for each in folder.survey().findings if each.level != "note")
        trained = make_model(recordings, suited_to(recordings, recipe), validate=True)
        job.check()
        trained.model.save(path)
        return {
            "name": path.name,
            "labels": trained.model.labels,
            "cost": f"It takes {trained.model.cost}.",
            "description": [*trained.description, *trained.notes],
        } | _verdict(trained.figures, folder)

    return studio.training.start("train", work)


def _verdict(figures: Figures, folder: DataFolder) -> dict[str, Any]:
    if "not_validated" in figures:
        return {"caveat": text.brief(figures)}
    origins = {each.source: float(each.time[0]) for each in folder.recordings().values()}
    mistakes = [
        each
        | {
            "file": folder.shown(each["file"]),
            "start": each["start"] - zero,
            "end": each["end"] - zero,
        }
        for each in figures["mistakes"]
        for zero in [origins.get(each["file"], 0.0)]
    ]
    return {
        "accuracy": figures["accuracy"],
        "meaning": text.meaning(figures),
        "caveat": text.caveat(figures),
        "confusion": figures["field"]["confusion"],
        "worst": [text.confusion_of(figures, *each) for each in worst_confusions(figures["field"])],
        "mistakes": mistakes,
    }


ACTIONS = (train,)
