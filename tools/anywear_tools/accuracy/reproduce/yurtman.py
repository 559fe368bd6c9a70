"""Chapters 2 to 6 of Yurtman's thesis, on the Daily and Sports Activities set."""

from dataclasses import replace
from typing import Any

from anywear.research.comparison import Cell
from anywear_tools.accuracy.reproduce.sheets import Column, Row, Sheet

TEXT = """\
Aras Yurtman, *Activity Recognition Invariant to Position and Orientation of Wearable Motion Sensor
Units* (2019), on Barshan and Altun's Daily and Sports Activities: 19 activities, 8 people, five
units. Windows are 5 s without overlap, with 26 features a channel and PCA to 30. One person is held
out at a time. The 278 segments that end in zeros are left out, since those reveal their label."""

_FOUR = ("qda", "knn", "svm", "ann")  # of chapter 2
_SEVEN = (*_FOUR, "lda", "forest", "omp")
_BEST = ("svm", "ann", "qda", "lda")  # of chapter 4
_QUICK = ("qda", "lda", "knn")
_FIELD = {"protocol": "field"}
_BOTH_PROTOCOLS = [Column("LDA", ["lda"]), Column("LDA, field", ["lda"], _FIELD)]
_AGAINST_FIRST = [Column("Measured", _QUICK, relative=True), Column("Accuracy", _QUICK)]


def _cell(method: str = "raw", **settings: Any) -> Cell:
    return Cell(method, **{"units": "fixed", "protocol": "papers", "seeds": 1, **settings})


_RAW, _ROTATED = _cell(), _cell(misplacement="rotate-all")
_EARTH_DIFF = _cell("earth-diff", estimator="gauss-newton")

_ESTIMATORS: dict[str, float | str] = {
    "non-iterative": -2.6,
    "triad": -10.6,
    "gradient-descent": -7.1,
    "gauss-newton": -6.9,
    "levenberg-marquardt": -6.8,
    "vqf": "",
}

_TRUE_START = replace(_EARTH_DIFF, scaled_per_person=False)
_FIXED_START = replace(_TRUE_START, estimator="fixed-start")
START = Sheet(
    "Chapter 3: where the filter starts",
    "`earth-diff`. The paper restarts its filter in each window, after a second of rest, and does "
    "not say from which quaternion. From a fixed one, that second removes only 40 % of the "
    "starting error. The features then show how the unit is mounted, which helps on data where it "
    "is always mounted alike, and harms once it is turned. The first two columns scale each "
    "feature over the training people; the last scales it for each person, as the other "
    "tables do.",
    [
        Row("From the first sample's estimate (invariant)", _TRUE_START),
        Row("`fixed-start`", _FIXED_START, 86.5),
        Row(
            "`fixed-start`, every window rotated", replace(_FIXED_START, misplacement="rotate-all")
        ),
    ],
    [
        Column("SVM", ["svm"]),
        Column("LDA", ["lda"]),
        Column("SVM, scaled per person", ["svm"], {"scaled_per_person": True}),
    ],
)

SHEETS = [
    Sheet(
        "Chapter 2: heuristic and SVD transforms",
        "The mean of QDA, k-NN, SVM and the network. The published figures for this set are from "
        "Yurtman and Barshan, *Classifying Daily Activities regardless of Wearable Motion Sensor "
        "Orientation* (2018). For the heuristic transform, the thesis gives only its mean loss "
        "over five data sets: 15.5 points.",
        [
            Row("`raw`", _RAW, 86.1),
            Row("`raw`, every window rotated", _ROTATED, 57.1),
            Row("`norm`", _cell("norm"), 67.9),
            Row("`heuristic-3`", _cell("heuristic-3")),
            Row("`heuristic-6`", _cell("heuristic-6")),
            Row("`heuristic`", _cell("heuristic")),
            Row("`svd`", _cell("svd"), 78.2),
        ],
        [Column("Measured", _FOUR), *_BOTH_PROTOCOLS],
    ),
    Sheet(
        "Chapter 2: ten shuffled folds",
        "The mean of QDA and k-NN, with every person among the training windows.",
        [
            Row("`raw`", _RAW, 98.8),
            Row("`raw`, every window rotated", _ROTATED, 76.1),
            Row("`norm`", _cell("norm"), 87.7),
            Row("`svd`", _cell("svd"), 97.8),
        ],
        [Column("Measured", ("qda", "knn"), {"shuffled": True})],
    ),
    Sheet(
        "Chapter 3: the Earth frame",
        "The mean of the thesis's seven classifiers, with the Gauss-Newton estimator.",
        [
            Row("`raw`", _RAW, 87.2),
            Row("`raw`, every window rotated", _ROTATED, 55.4),
            Row("`norm`", _cell("norm"), 68.4),
            Row("`gravity`", _cell("gravity"), 75.0),
            Row("`svd`", _cell("svd"), 78.8),
            Row("`earth`", _cell("earth", estimator="gauss-newton"), 74.7),
            Row("`earth-diff`", _EARTH_DIFF, 82.5),
        ],
        [Column("Measured", _SEVEN), *_BOTH_PROTOCOLS],
    ),
    Sheet(
        "Chapter 3: by classifier",
        "The published figures are the SVM's.",
        [Row("`raw`", _RAW, 90.4), Row("`earth-diff`", _EARTH_DIFF, 86.5)],
        [
            *(Column(f"`{name}`", [name]) for name in dict.fromkeys(("svm", *_SEVEN))),
            Column("`svm`, field", ["svm"], _FIELD),
        ],
    ),
    START,
    Sheet(
        "Chapter 4: orientation estimators",
        "`earth-diff` behind each estimator, in points against `raw`; the mean of SVM, the "
        "network, QDA and LDA.",
        [
            Row("`raw`", _RAW, 0.0),
            *(
                Row(f"`{name}`", _cell("earth-diff", estimator=name), published)
                for name, published in _ESTIMATORS.items()
            ),
        ],
        [Column("Measured", _BEST, relative=True), Column("Accuracy", _BEST), *_BOTH_PROTOCOLS],
    ),
    Sheet(
        "Chapter 5: displacement",
        "The mean of QDA, LDA and k-NN, with the test windows displaced within a disc of the given "
        "radius. The thesis plots its figures. Its text finds that `raw` and `wma` degrade beyond "
        "some 10 cm, that `wmp` and `wmpq` hold up to 50 cm, and that `wmpq` beats `wmp`.",
        [Row(f"`{name}`", _cell(name)) for name in ("raw", "wma", "wm", "wmp", "wmpq")],
        [
            Column("In place", _QUICK),
            *(
                Column(f"{name}, {size} cm", _QUICK, {"misplacement": f"{name}:{size}"})
                for name, size in (
                    ("uniform", 10),
                    ("concentrated", 50),
                    ("gaussian", 50),
                    ("uniform", 50),
                )
            ),
            *_BOTH_PROTOCOLS,
        ],
    ),
    Sheet(
        "Chapter 5: interchanged units",
        "In points against `raw`; the mean of QDA, LDA and k-NN.",
        [
            Row("`raw`", _RAW, 0.0),
            Row("`raw`, interchanged", _cell(misplacement="interchange"), "far lower"),
            Row("`raw`, U-SVD", _cell(units="u-svd"), -14.9),
            Row("`wmp`, U-SVD", _cell("wmp", units="u-svd")),
            Row("`wmpq`, U-SVD", _cell("wmpq", units="u-svd"), -24.2),
        ],
        [*_AGAINST_FIRST, *_BOTH_PROTOCOLS],
    ),
    Sheet(
        "Chapter 6: position and orientation together",
        "In points against `raw`; the mean of QDA, LDA and k-NN. Only test windows are misplaced.",
        [
            Row("`raw`", _RAW, 0.0),
            Row("`raw`, rotated", _cell(misplacement="rotate"), "below -55"),
            Row(
                "`raw`, rotated, uniform 50 cm",
                _cell(misplacement="rotate+uniform:50"),
                "lower still",
            ),
            Row("`wm-earth`", _cell("wm-earth"), "well below the next"),
            Row("`wmp-earth-diff`", _cell("wmp-earth-diff"), -6.2),
            Row("`wmp-earth-diff`, U-SVD", _cell("wmp-earth-diff", units="u-svd")),
        ],
        [*_AGAINST_FIRST, *_BOTH_PROTOCOLS],
    ),
    Sheet(
        "Chapters 5 and 6: a single unit, anywhere",
        "The mean of QDA and LDA. *Located* is how often the position is right. The thesis plots "
        "its figures; its text ranks the schemes.",
        [
            Row(
                f"`{method}`, scheme {numeral}",
                _cell(method, units=f"scheme-{number}"),
                "best" * (number == best),
            )
            for method, best in (("raw", 3), ("wmp-earth-diff", 1))
            for number, numeral in enumerate(("I", "II", "III"), 1)
        ],
        [
            Column("Measured", ("qda", "lda")),
            Column("Located", ("qda", "lda"), figure="position_accuracy"),
            *_BOTH_PROTOCOLS,
        ],
    ),
]

KALMAN_POSITION, KALMAN_SECONDS = "right_leg", 30
KALMAN = Sheet(
    "Chapter 4: the Kalman filter",
    "The thesis has it 5.0 points behind the non-iterative estimator. The library's filter is too "
    f"slow for the whole set, so this is the right leg's first {KALMAN_SECONDS} s of each "
    "recording.",
    [Row(f"`{name}`", _cell("earth-diff", estimator=name)) for name in ("non-iterative", "kalman")],
    [Column("Measured", _BEST, relative=True), Column("Accuracy", _BEST), *_BOTH_PROTOCOLS],
)
