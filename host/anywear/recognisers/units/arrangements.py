"""How classifiers are put together for several units, or for one unit that may be anywhere.

Features are (window, unit, feature). Each classifier has a role, by which it is fitted and asked:

    joint       the activity, from all the units' features in the order of their positions
    activity    the activity, from any one unit; activity0, activity1, ... at one position
    place       the position, from any one unit
    both        the position and the activity, as position × activities + activity
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

SIMULTANEOUS = ("fixed", "interchangeable", "u-svd", "vote")
DEPLOYED = ("fixed", "interchangeable", "vote", "scheme-1", "scheme-2", "scheme-3")

Ask = Callable[[str, np.ndarray], np.ndarray]  # role, (row, feature) -> (row, class) probabilities

_TINY = 1e-300


@dataclass(frozen=True)
class Arrangement:
    name: str
    label_count: int
    place_count: int

    @property
    def roles(self) -> dict[str, int]:
        """The number of classes of each."""
        labels, places = self.label_count, self.place_count
        return {
            "fixed": {"joint": labels},
            "u-svd": {"joint": labels},
            "interchangeable": {"joint": labels, "both": places * labels},
            "vote": {"activity": labels},
            "scheme-1": {"activity": labels},
            "scheme-2": {"place": places, **{f"activity{at}": labels for at in range(places)}},
            "scheme-3": {"both": places * labels},
        }[self.name]

    @property
    def stored_roles(self) -> dict[str, int]:
        """In a model, "activity" is the board's own classifier."""
        return {role: count for role, count in self.roles.items() if role != "activity"}

    def lessons(
        self, features: np.ndarray, classes: np.ndarray, places: np.ndarray
    ) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
        """Each role, with the rows and the classes to fit it on. `places` is (window, unit)."""
        rows, where = features.reshape(-1, features.shape[2]), places.ravel()
        labels = classes.repeat(features.shape[1])
        targets = {"activity": labels, "place": where, "both": where * self.label_count + labels}
        for role in self.roles:
            if role == "joint":
                yield role, features.reshape(len(features), -1), classes
            elif role in targets:
                yield role, rows, targets[role]
            elif (here := where == int(role.removeprefix("activity"))).any():
                yield role, rows[here], labels[here]

    def decide(self, ask: Ask, features: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        """(window, label) probabilities and, where it finds them, (window, unit) positions."""
        windows, units, width = features.shape
        rows = features.reshape(-1, width)
        if self.name in ("fixed", "u-svd"):
            return ask("joint", features.reshape(windows, -1)), None
        if self.name == "scheme-1":
            return ask("activity", rows), None
        if self.name == "vote":
            found = ask("activity", rows).reshape(windows, units, -1)
            return np.where(found == found.max(axis=2, keepdims=True), found, 0).mean(axis=1), None
        if self.name == "scheme-2":
            places = ask("place", rows).argmax(axis=1)
            found = np.zeros((windows, self.label_count))
            for place in np.unique(places):
                found[places == place] = ask(f"activity{place}", rows[places == place])
            return found, places[:, None]
        both = ask("both", rows).reshape(windows, units, self.place_count, self.label_count)
        if self.name == "scheme-3":
            return both[:, 0].sum(axis=1), both.sum(axis=3).argmax(axis=2)
        places = _assigned(both + _TINY)
        ordered = features[np.arange(windows)[:, None], places.argsort(axis=1)]
        return ask("joint", ordered.reshape(windows, -1)), places


def _assigned(both: np.ndarray) -> np.ndarray:
    """One position for each unit, given the activity that the units make likeliest together."""
    activities = both.sum(axis=2, keepdims=True)
    evidence = np.log(activities).sum(axis=1, keepdims=True)
    weights = np.exp(evidence - evidence.max(axis=3, keepdims=True))
    merits = np.log((both / activities * weights).sum(axis=3) + _TINY)
    return np.array([linear_sum_assignment(merit, maximize=True)[1] for merit in merits])
