"""One combination of named parts, and the checks that they fit together and fit the data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from anywear.chain.frames import FRAME_SECONDS
from anywear.chain.transforms import Transform, find_transform
from anywear.classifiers import classifier_name
from anywear.recognisers.activity.checks import MAX_WINDOW_FRAMES, MIN_WINDOW_FRAMES
from anywear.recognisers.units.arrangements import SIMULTANEOUS
from anywear.recordings.simultaneous import NAMING
from anywear.research.methods.channels import has_formula
from anywear.research.methods.estimators import DEFAULT_ESTIMATOR, find_estimator
from anywear.research.methods.misplacement import Misplacement
from anywear.research.methods.parts import ARRANGEMENTS, FEATURES, PROTOCOLS
from anywear.research.methods.reduction import parse_reduction
from anywear.support.errors import AnywearError
from anywear.support.names import listed

MAX_WINDOW_SECONDS = 30

_LEAST_SAMPLES = 8  # of a window
_USUAL_REDUCTIONS = {"yurtman": "pca:30", "perneel": "forward:20", "tsfresh": "importance:20"}


@dataclass(frozen=True)
class Cell:
    """What is left empty or 0 is filled in by `settled`."""

    method: str = "levelled"
    classifier: str = "lda"
    positions: tuple[str, ...] = ()  # default: all
    units: str = "scheme-1"
    window: float = 5.0  # seconds
    overlap: float = 0.0  # share of a window
    features: str = ""  # default: `default` for the levelled methods, else `yurtman`
    reduction: str = ""  # default: as published for those features
    estimator: str = DEFAULT_ESTIMATOR
    axes: int = 0  # for a method that takes any sensors
    protocol: str = "field"
    misplacement: str = "none"
    folds: int = 0  # default: one for each person
    shuffled: bool = False  # folds of windows, not of people: the papers' P-fold
    seeds: int = 3  # test draws of the field protocol
    copies: int = 1  # field draws to train on; 0 trains on the recordings as they are
    scaled_per_person: bool = True  # Yurtman's features, under the papers' protocol

    @property
    def transform(self) -> Transform:
        return find_transform(self.method).on(self.axes)

    @property
    def is_simultaneous(self) -> bool:
        return self.units in SIMULTANEOUS

    @property
    def runs_kernels(self) -> bool:
        """Whether it takes the board's integer chain at 25 Hz, or else the formulas."""
        return self.features == "default" or not has_formula(self.transform)

    @property
    def is_oriented(self) -> bool:
        return self.transform.oriented or (self.features == "perneel" and self.axes > 3)

    def settled(self, positions: Sequence[str], axes: int, rate: float) -> "Cell":
        """In its one canonical form, for data with these positions, axes and rate."""
        transform = find_transform(self.method)
        usual = "yurtman" if has_formula(transform) else "default"
        features = listed(FEATURES, self.features or usual, "feature set")
        if self.axes > axes:
            raise AnywearError(f"Not every recording has {self.axes} axes. Use --axes {axes}.")
        is_six = transform.any_axes and features in ("default", "perneel")
        transform = transform.on(self.axes or min(axes, 6 if is_six else 9))
        reduction, count = parse_reduction(
            self.reduction or _USUAL_REDUCTIONS.get(features, "none")
        )
        chosen = _positions(self.positions, positions)
        units = listed(ARRANGEMENTS, self.units, "arrangement of units")
        protocol = listed(PROTOCOLS, self.protocol, "protocol")
        cell = replace(
            self,
            method=transform.name,
            classifier=classifier_name(self.classifier),
            positions=chosen,
            units=units if len(chosen) > 1 else "scheme-1",
            window=float(self.window),
            overlap=float(self.overlap),
            features=features,
            reduction=reduction if reduction == "none" else f"{reduction}:{count}",
            estimator=find_estimator(self.estimator).name,
            axes=transform.axes,
            protocol=protocol,
            seeds=self.seeds if protocol == "field" else 1,
            copies=self.copies if protocol == "field" else 0,
        )
        cell = cell if cell.is_oriented else replace(cell, estimator=DEFAULT_ESTIMATOR)
        cell._check(axes, rate)
        return cell

    def _check(self, axes: int, rate: float) -> None:
        least, most = _LEAST_SAMPLES / rate, float(MAX_WINDOW_SECONDS)
        if self.runs_kernels:
            least, most = MIN_WINDOW_FRAMES * FRAME_SECONDS, MAX_WINDOW_FRAMES * FRAME_SECONDS
        misplacement = Misplacement.parse(self.misplacement)
        for is_wrong, message in (
            (not least <= self.window <= most,
             f"{self.method} with {self.features} features takes windows of {least:.2g} to "
             f"{most:g} s, not {self.window:g} s."),
            (not 0 <= self.overlap <= 0.9, "Windows can overlap by a share of 0 to 0.9."),
            (self.is_oriented and find_estimator(self.estimator).axes > axes,
             f"The {self.estimator} estimator needs a magnetometer. Use the default or vqf."),
            (self.units == "u-svd" and self.features == "default",
             "u-svd mixes signals, so it needs other features. Add --features yurtman."),
            (self.shuffled and self.protocol == "field",
             "The field protocol holds people out. Use --shuffle with --protocols papers."),
            (misplacement.interchange and not self.is_simultaneous,
             "Only simultaneous units can be interchanged. Add --positions all."),
            (bool(misplacement.distribution) and axes < 6,
             "A displacement can be simulated only for recordings with a gyroscope."),
        ):  # fmt: skip
            if is_wrong:
                raise AnywearError(message)


def _positions(wanted: Sequence[str], present: Sequence[str]) -> tuple[str, ...]:
    def plain(name: str) -> str:
        return name.strip().casefold().replace(" ", "_").replace("-", "_")

    for name in wanted:
        if name not in present and plain(name) not in map(plain, present):
            known = ", ".join(filter(None, present))
            remedy = f"They have: {known}." if known else f"They name no positions. {NAMING}"
            raise AnywearError(f"No recording is from the position {name!r}. {remedy}")
    return tuple(name for name in present if not wanted or plain(name) in map(plain, wanted))
