"""The scored tasks. Each yields its rows: a title, and `anywear evaluate`'s figures."""

from collections.abc import Callable, Iterator
from pathlib import Path

from anywear.evaluation.metrics import Figures
from anywear.model.training import evaluate
from anywear.recognisers.recipe import Recipe
from anywear.recordings import ReadOptions, load, load_demo
from anywear.recordings.recording import Recording
from anywear_tools.archives import find_dataset

Rows = Iterator[tuple[str, Figures]]


def at_position(data: Path, name: str, *positions: str) -> list[Recording]:
    return load(find_dataset(data, name), ReadOptions(positions=positions))


def leg(data: Path) -> Rows:
    yield "DSADS, 19 classes, right leg", evaluate(at_position(data, "dsads", "right_leg"))


def anywhere(data: Path) -> Rows:
    yield (
        "DSADS, 19 classes, any of five positions, one model",
        evaluate(at_position(data, "dsads")),
    )


def leg_walked(data: Path) -> Rows:
    figures = evaluate(at_position(data, "dsads", "right_leg"), Recipe(same_wearing=True))
    yield "DSADS, 19 classes, right leg, `--same-wearing`", figures


def anywhere_walked(data: Path) -> Rows:
    figures = evaluate(at_position(data, "dsads"), Recipe(same_wearing=True))
    yield "DSADS, 19 classes, any of five positions, `--same-wearing`", figures


def thigh(data: Path) -> Rows:
    yield "Perneel, 7 classes, thigh", evaluate(at_position(data, "perneel", "thigh"))


def accel_only(data: Path) -> Rows:
    figures = evaluate(at_position(data, "dsads", "right_leg"), Recipe(accel_only=True))
    yield "DSADS, 19 classes, right leg, accelerometer alone", figures


def exercises(data: Path) -> Rows:
    yield "The demo's 7 shoulder exercises, either wrist", evaluate(load_demo())


TASKS: dict[str, Callable[[Path], Rows]] = {
    task.__name__.replace("_", "-"): task
    for task in (leg, anywhere, thigh, accel_only, exercises, leg_walked, anywhere_walked)
}
