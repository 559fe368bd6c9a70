"""Prints the accuracy table of docs/gestures.md."""

from collections.abc import Callable, Sequence
from pathlib import Path

import click
import numpy as np

from anywear.recognisers.gestures.methods import METHODS
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_tools.accuracy.gestures import tasks
from anywear_tools.markdown import print_table


def _percent(outcomes: Sequence[float]) -> str:
    return f"{100 * np.mean(outcomes):.1f} %"


_ROWS: tuple[tuple[str, str, Callable[[Sequence[float]], str]], ...] = (
    ("UTD-MHAD, same person, spotted once", "same", _percent),
    ("The same at 0.7 times the speed", "speed 0.7", _percent),
    ("The same at 1.4 times the speed", "speed 1.4", _percent),
    ("UTD-MHAD, same person, segmented", "same segmented", _percent),
    ("UTD-MHAD, new person, spotted once", "new", _percent),
    ("UTD-MHAD, new person, segmented", "new segmented", _percent),
    ("False events a minute, mean", "false", lambda rates: f"{np.mean(rates):.2f}"),
    ("False events a minute, worst", "false", lambda rates: f"{max(rates):.1f}"),
    ("Delay after the movement, median", "delay", lambda delays: f"{np.median(delays):.2f} s"),
    (
        "Reported within 1 s of the movement",
        "delay",
        lambda d: _percent(np.less_equal(d, 1).tolist()),
    ),
)
_TRANSITIONS_ROW = "sp-sw-har, new person, F1"


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--method", "names", multiple=True, type=click.Choice(list(METHODS)))
@click.option("--seeds", default=3, type=click.IntRange(1, 20), help="Draws for each recording.")
def main(data: Path, names: tuple[str, ...], seeds: int) -> None:
    """DATA holds utd_mhad, sp_sw_har and dsads, as folders or archives."""
    try:
        trials, runs, idle = tasks.utd_mhad(data), tasks.pocket_runs(data), tasks.idle_wrists(data)
    except AnywearError as error:
        raise click.ClickException(str(error)) from None
    columns = {"Task": [title for title, *_ in _ROWS] + [_TRANSITIONS_ROW]}
    for index, name in enumerate(names or METHODS):
        feedback.note(f"Measuring {name}.")
        method, draws = METHODS[name], range(seeds)
        scores = tasks.same_person(trials, method, draws) | tasks.new_person(trials, method, draws)
        scores |= tasks.false_events(trials, idle, method, draws)
        everybody, untouched = tasks.transitions(runs, method, draws)
        columns[f"`{name}`"] = [*_cells(scores, set()), f"{everybody:.3f}"]
        if index == 0:
            cells = _cells(scores, tasks.DEVELOPED_ON)
            columns["The same, untouched people"] = [*cells, f"{untouched:.3f}"]
    print_table(list(columns), list(zip(*columns.values(), strict=True)))


def _cells(scores: tasks.Scores, left_out: set[str]) -> list[str]:
    return [
        summary([value for person, value in scores[task] if person not in left_out])
        for _, task, summary in _ROWS
    ]


if __name__ == "__main__":
    main()
