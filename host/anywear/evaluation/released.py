"""The keys under which the first release gave each kind's figures. Programs may still read them."""

from statistics import mean

from anywear.evaluation.metrics import MISSED, Figures
from anywear.recognisers.recogniser import Facts


def with_released_keys(figures: Figures) -> Figures:
    """What `evaluate` returns."""
    classifiers = [facts["classifier"] for facts in figures["made"] if "classifier" in facts]
    common = figures | {"held_out": figures["scheme"], "classifiers": classifiers}
    own = {"gestures": _gestures, "signs": _signs, "units": _units}.get(figures["recogniser"])
    return common | (own(figures) if own else {})


def stored(name: str, facts: Facts, notes: list[str], figures: Figures) -> Figures:
    """A model's `validation`. It names none of its maker's files."""

    def kept(own: Figures) -> Figures:
        own = with_released_keys(own) if "field" in own else own
        return {key: own[key] for key in own if key not in ("mistakes", "one_board", "made")}

    if name == "gestures":
        return {name: facts | kept(figures)}
    made = {"model": facts, "notes": notes}
    if "one_board" in figures:
        return made | kept(figures["one_board"]) | {name: kept(figures)}
    return made | kept(figures)


def _gestures(figures: Figures) -> Figures:
    def counts(own: Figures) -> Figures:
        shares = {key: own[key] for key in ("accuracy", "precision", "recall", "f1")}
        return shares | {"repetitions": own["count"], "false_events": own["false"]}

    field = figures["field"]
    confusions = [
        [truth, given, count]
        for truth, row in field["confusion"].items()
        for given, count in row.items()
        if given not in (truth, MISSED)
    ]
    return counts(field) | {
        "task": "gestures",
        "method": figures["made"][0]["method"],
        "held_out": "person" if figures["scheme"] == "people" else "repetition",
        "seeds": len(field["per_seed"]),
        "per_gesture": {label: counts(own) for label, own in field["per_class"].items()},
        "confusions": sorted(confusions, key=lambda each: -each[2]),
    }


def _signs(figures: Figures) -> Figures:
    def counts(own: Figures) -> Figures:
        field = own["field"]
        return {key: own[key] for key in ("accuracy", "macro_f1", "folds")} | {
            "repetitions": field["count"],
            "missed": field["missed"],
            "emg_features": round(mean(facts["emg_features"] for facts in own["made"]), 1),
            "recall": {label: each["recall"] for label, each in field["per_class"].items()},
        }

    facts, all_sensors = figures["made"][0], [figures, *figures.get("alternatives", {}).values()]
    return counts(figures) | {
        "kind": "signs",
        **{key: facts[key] for key in ("classifier", "sensors", "feature_count")},
        "by_sensors": {own["made"][0]["sensors"]: counts(own) for own in all_sensors},
        "new_signer": counts(figures["strangers"]) if "strangers" in figures else None,
    }


def _units(figures: Figures) -> Figures:
    shares = ("spread_over_people", "position_accuracy", "windows")
    made = {key: figures["made"][0][key] for key in ("units", "positions")}
    return made | {key: figures["field"][key] for key in shares}
