"""Figures as text for a terminal."""

from collections.abc import Iterator, Sequence

from anywear.evaluation.summary import Figures, worst_confusions
from anywear.support.text import percent

_CAVEAT = (
    "These figures come from the people, and the wearings, that the model also trained on. They "
    "do not show how it does on another day or on another person: record a second person for that."
)


def method_of(figures: Figures) -> str:
    people, folds = figures["people"], figures["folds"]
    if figures["held_out"] == "nothing":
        return f"The given model on {people} {'person' if people == 1 else 'people'}"
    if figures["held_out"] != "people":
        return f"{folds} folds of held-out {figures['held_out']}"
    if folds == people:
        return f"Leave-one-person-out over {people} people"
    return f"{folds} folds of held-out people, {people} in all"


def caveat(figures: Figures) -> str:
    return _CAVEAT if figures["held_out"] in ("recordings", "time blocks") else ""


def smoothing_of(figures: Figures) -> str:
    smoothed = figures["field"]["smoothed"]
    delay = smoothed["added_delay_seconds"]
    return (
        f"Smoothed, as the board reports it: {percent(smoothed['accuracy'])}; flicker goes from "
        f"{smoothed['flicker_before']:.1f} to {smoothed['flicker_after']:.1f} changes a minute"
        + ("." if delay is None else f", and a new activity shows {delay:.1f} s later.")
    )


def headline(figures: Figures) -> Iterator[str]:
    field, recorded = figures["field"], figures["as_recorded"]
    seeds = len(field["per_seed"])
    spread = f" ± {100 * field['spread_over_people']:.1f} over people" * (figures["people"] > 1)
    yield f"{method_of(figures)}, {field['windows']:,} windows, before smoothing:"
    yield (
        f"  Field protocol  accuracy {percent(field['accuracy'])}{spread}, "
        f"macro F1 {field['macro_f1']:.3f}" + f" (mean of {seeds} seeds)" * (seeds > 1)
    )
    yield (
        f"  As recorded     accuracy {percent(recorded['accuracy'])}, "
        f"macro F1 {recorded['macro_f1']:.3f}"
    )


def confusions(figures: Figures) -> Iterator[str]:
    worst = worst_confusions(figures["field"])
    yield "Most confused:" if worst else "No class is confused with another in over 3 % of windows."
    for truth, given, share in worst:
        yield f"  {truth} is taken for {given} in {100 * share:.0f} % of its windows"


def brief(figures: Figures) -> str:
    """What `train` says."""
    if "not_validated" in figures:
        return f"Not validated. {figures['not_validated']}"
    return "\n".join(filter(None, [*headline(figures), *confusions(figures), caveat(figures)]))


def full(figures: Figures) -> str:
    field = figures["field"]
    blocks = [
        [*headline(figures), smoothing_of(figures), confidence_of(figures)],
        *(list(_aligned(rows)) for rows in tables(figures)),
        list(confusions(figures)),
        [caveat(figures)],
    ]
    if len(field["per_class"]) < 2:
        del blocks[-2]
    return "\n\n".join("\n".join(block) for block in blocks if any(block))


def confidence_of(figures: Figures) -> str:
    field = figures["field"]
    return (
        f"Confidence is off by {100 * field['calibration']['error']:.1f} points on average; "
        f"{percent(field['unknown_share'])} of windows are `unknown`, and count as wrong."
    )


def tables(figures: Figures) -> Iterator[list[Sequence[str]]]:
    """Each table's rows, the header first."""
    field, recorded = figures["field"], figures["as_recorded"]
    yield [
        ("Class", "Recall", "Precision", "F1", "Recall as recorded"),
        *(
            (
                label,
                percent(own["recall"]),
                percent(own["precision"]),
                f"{own['f1']:.3f}",
                percent(recorded["per_class"][label]["recall"]),
            )
            for label, own in field["per_class"].items()
        ),
    ]
    for key, title in (("per_person", "Person"), ("per_position", "Position")):
        if len(field[key]) > 1:
            rows = [
                (name, percent(a), percent(recorded[key][name])) for name, a in field[key].items()
            ]
            yield [(title, "Field protocol", "As recorded"), *rows]
    if slid := figures["accuracy_by_displacement_cm"]:
        yield [("Slid by", "Accuracy"), *((f"{cm} cm", percent(a)) for cm, a in slid.items())]


def _aligned(rows: list[Sequence[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        yield "  ".join([name.ljust(first), *map(str.rjust, cells, widths)])
