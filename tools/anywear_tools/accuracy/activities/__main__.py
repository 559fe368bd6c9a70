"""`python -m anywear_tools.accuracy.activities DATA [ROW...]`"""

import json
import time
from collections.abc import Sequence
from pathlib import Path

import click

from anywear.evaluation.metrics import Figures
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically
from anywear_tools.accuracy.activities import background
from anywear_tools.accuracy.activities.arithmetic import integers_against_floats
from anywear_tools.accuracy.activities.novelty import EVERYDAY, unknown_shares
from anywear_tools.accuracy.activities.tasks import TASKS, at_position
from anywear_tools.accuracy.wearing import tables as wearing
from anywear_tools.accuracy.wearing.trials import Trials
from anywear_tools.built_in.people import SCORED
from anywear_tools.built_in.scoring import print_card
from anywear_tools.markdown import print_table, row, table

_STUDIES = ("unknown", "arithmetic", "built-in", "background", *wearing.STUDIES)
_HEADER = ("Task", "Accuracy", "Spread", "Mean recall", "Macro F1", "As recorded")
_WALK_HEADER = ("Task", "Without a walk", "After a walk", "Spread", "Sitting, without and after")
_DECISION_HEADER = (
    "Task",
    "Smoothed",
    "Flicker a minute",
    "Added delay",
    "Confidence error",
    "Unknown",
)


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.argument("names", nargs=-1, type=click.Choice([*TASKS, *_STUDIES]))
@click.option("-o", "--output", type=click.Path(path_type=Path), default="build/accuracy")
def main(data: Path, names: tuple[str, ...], output: Path) -> None:
    """Score the default pipeline and the built-in model on the sets in the folder DATA."""
    names = names or (*TASKS, *_STUDIES)
    try:
        if tasks := [name for name in names if name in TASKS]:
            _score(data, tasks, output)
        if "unknown" in names:
            shares = unknown_shares(at_position(data, "dsads", "right_leg"))
            ordered = sorted(shares, key=lambda label: (label not in EVERYDAY, -shares[label]))
            rows = [(x, "yes" if x in EVERYDAY else "no", _percent(shares[x])) for x in ordered]
            print_table(("Activity", "Trained", "Unknown"), rows)
        if "arithmetic" in names:
            shares = integers_against_floats(at_position(data, "dsads", "right_leg"))
            print_table(list(shares), [list(map(_percent, shares.values()))])
        if "built-in" in names:
            print_card(data)
        if "background" in names:
            print_table(background.HEADER, background.gains_and_costs(data))
        for name in names:
            if name in wearing.STUDIES:
                wearing.STUDIES[name](Trials(data, SCORED))
    except AnywearError as error:
        raise click.ClickException(str(error)) from None


def _score(data: Path, names: Sequence[str], output: Path) -> None:
    """Each row is printed as soon as it is known, and all its figures are kept as JSON."""
    print(table(_HEADER, []), flush=True)
    everything: dict[str, Figures] = {}
    for name in names:
        started = time.monotonic()
        own = dict(TASKS[name](data))
        for title, figures in own.items():
            print(row(_accuracy(title, figures)), flush=True)
        write_atomically(output / f"{name}.json", json.dumps(own, indent=1))
        feedback.note(f"{name} took {time.monotonic() - started:.0f} s.")
        everything |= own
    print()
    print_table(_DECISION_HEADER, [_decisions(title, each) for title, each in everything.items()])
    if walked := [_walked(title, x) for title, x in everything.items() if "after_a_walk" in x]:
        print_table(_WALK_HEADER, walked)


def _accuracy(title: str, figures: Figures) -> Sequence[str]:
    field = figures["field"]
    return (
        title,
        _percent(field["accuracy"]),
        f"± {100 * field['spread_over_people']:.1f}",
        _percent(field["mean_recall"]),
        f"{field['macro_f1']:.3f}",
        _percent(figures["as_recorded"]["accuracy"]),
    )


def _walked(title: str, figures: Figures) -> Sequence[str]:
    both = figures["field"], figures["after_a_walk"]
    return (
        title,
        *(_percent(each["accuracy"]) for each in both),
        f"± {100 * both[1]['spread_over_people']:.1f}",
        " → ".join(_percent(each["per_class"]["sitting"]["recall"]) for each in both),
    )


def _decisions(title: str, figures: Figures) -> Sequence[str]:
    field = figures["field"]
    smoothed = field["smoothed"]
    return (
        title,
        _percent(smoothed["accuracy"]),
        f"{smoothed['flicker_before']:.1f} → {smoothed['flicker_after']:.1f}",
        f"{smoothed['added_delay_seconds']:.1f} s",
        f"{100 * field['calibration']['error']:.1f}",
        _percent(field["unknown_share"]),
    )


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %"


if __name__ == "__main__":
    main()
