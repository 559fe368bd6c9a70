"""Figures in words and tables, for a terminal or a page."""

from collections.abc import Iterator, Sequence

from anywear.evaluation.metrics import MISSED, Figures, worst_confusions
from anywear.support.text import columns, percent

_CAVEAT = (
    "These figures come from the people, and the wearings, that the model also trained on. They "
    "do not show how it does on another day or on another person."
)


def method_of(figures: Figures) -> str:
    people, folds, scheme = figures["people"], figures["folds"], figures["scheme"]
    if scheme == "nothing":
        method = f"The given model on {people} {'person' if people == 1 else 'people'}"
    elif scheme != "people":
        method = f"{folds} folds of held-out {scheme}"
    elif folds == people:
        method = f"Leave-one-person-out over {people} people"
    else:
        method = f"{folds} folds of held-out people, {people} in all"
    count, smoothing = figures["field"]["windows"], ", before smoothing" * has_windows(figures)
    return f"{method}, {count:,} {figures['scored']}{smoothing}:"


def meaning(figures: Figures) -> str:
    """What the accuracy is a share of, in plain words."""
    found = "of windows got the right label" if has_windows(figures) else "were spotted rightly"
    where = {"people": "people", "time blocks": "parts of the recordings"}
    held_out = where.get(figures["scheme"], figures["scheme"])
    turned = ", with the sensor turned at random" if figures["protocol"] else ""
    return f"{found}, on {held_out} that were kept out of training{turned}."


def has_windows(figures: Figures) -> bool:
    return bool(figures["scored"] == "windows")


def caveat(figures: Figures) -> str:
    if figures["scheme"] in ("people", "nothing"):
        return ""
    return _CAVEAT + " Record a second person for that." * (figures["people"] == 1)


def summaries(figures: Figures) -> dict[str, Figures]:
    """The headline first, by title."""
    found = {figures["protocol"]: figures["field"]} if figures["protocol"] else {}
    if "after_a_walk" in figures:
        found["After a walk"] = figures["after_a_walk"]
    found["As recorded"] = figures["as_recorded"]
    if "interchanged" in figures:
        found["Units swapped"] = figures["interchanged"]
    others = figures.get("alternatives", {}) | {
        title: figures[key]
        for key, title in (("one_board", "One board alone"), ("strangers", "On a new person"))
        if key in figures
    }
    return found | {title: other["field"] for title, other in others.items()}


def headline(figures: Figures) -> Iterator[str]:
    yield method_of(figures)
    titled = summaries(figures)
    for title, own in titled.items():
        share, seeds = percent(own["accuracy"]), len(own["per_seed"])
        if own is figures["field"] and figures["people"] > 1:
            share += f" ± {100 * own['spread_over_people']:.1f} over people"
        parts = [
            f"accuracy {share}" if has_windows(figures) else f"{share} spotted once and rightly",
            f"macro F1 {own['macro_f1']:.3f}" + f" (mean of {seeds} seeds)" * (seeds > 1),
        ]
        if own["position_accuracy"] is not None:
            parts.append(f"{percent(own['position_accuracy'])} of positions right")
        yield f"  {title:{max(map(len, titled))}}  {', '.join(parts)}"


def decisions(figures: Figures) -> Iterator[str]:
    """On smoothing and confidence."""
    field = figures["field"]
    if not has_windows(figures):
        yield f"{field['missed']} repetitions were missed, and {field['false']} events were false."
        return
    smoothed = field["smoothed"]
    delay = smoothed["added_delay_seconds"]
    yield (
        f"Smoothed, as the board reports it: {percent(smoothed['accuracy'])}; flicker goes from "
        f"{smoothed['flicker_before']:.1f} to {smoothed['flicker_after']:.1f} changes a minute"
        + ("." if delay is None else f", and a new activity shows {delay:.1f} s later.")
    )
    yield (
        f"Confidence is off by {100 * field['calibration']['error']:.1f} points on average; "
        f"{percent(field['unknown_share'])} of windows are `unknown`, and count as wrong."
    )


def confusion_of(figures: Figures, truth: str, given: str, share: float) -> str:
    verb = "missed" if given == MISSED else f"taken for {given}"
    return f"{truth} is {verb} in {100 * share:.0f} % of its {figures['scored']}"


def confusions(figures: Figures) -> Iterator[str]:
    if worst := worst_confusions(figures["field"]):
        yield "Most confused:"
        yield from (f"  {confusion_of(figures, *each)}" for each in worst)
    elif len(figures["field"]["per_class"]) > 1:
        yield f"No class is confused with another in over 3 % of {figures['scored']}."


def brief(figures: Figures) -> str:
    """What `train` says."""
    if "not_validated" in figures:
        return f"Not validated. {figures['not_validated']}"
    return "\n".join(filter(None, [*headline(figures), *confusions(figures), caveat(figures)]))


def full(figures: Figures) -> str:
    blocks = [
        "\n".join([*headline(figures), *decisions(figures)]),
        *map(columns, tables(figures)),
        "\n".join(confusions(figures)),
        caveat(figures),
    ]
    return "\n\n".join(filter(None, blocks))


def tables(figures: Figures) -> Iterator[list[Sequence[str]]]:
    """Each table's rows, the header first."""
    field, recorded = figures["field"], figures["as_recorded"]
    shown = None if figures["protocol"] else -1  # the last column would repeat another
    rows: list[Sequence[str]] = [("Class", "Recall", "Precision", "F1", "Recall as recorded")]
    for label, own in field["per_class"].items():
        shares = percent(own["recall"]), percent(own["precision"]), f"{own['f1']:.3f}"
        rows.append((label, *shares, percent(recorded["per_class"][label]["recall"])))
    yield [row[:shown] for row in rows]
    for key, title in (("per_person", "Person"), ("per_position", "Position")):
        if len(field[key]) > 1:
            rows = [(title, figures["protocol"] or "Accuracy", "As recorded")]
            rows += [(x, percent(a), percent(recorded[key][x])) for x, a in field[key].items()]
            yield [row[:shown] for row in rows]
    if slid := figures["accuracy_by_displacement_cm"]:
        yield [("Slid by", "Accuracy"), *((f"{cm} cm", percent(a)) for cm, a in slid.items())]
