"""The classifier, window and position studies of Perneel's thesis, on his own recordings."""

from dataclasses import replace

from anywear.research.comparison import Cell, Study
from anywear.research.comparison.cache import Cache
from anywear.research.comparison.runner import importances
from anywear_tools.accuracy.reproduce.sheets import Column, Row, Sheet, table

TEXT = """\
Simon Perneel, *Identification of inertial features for the optimal recognition of physical
activities based on wearable devices*: 7 activities, 9 people, units on wrist, thigh and ankle.
Unless a table says otherwise, windows are 3 s and overlap by a quarter, and 20 features are chosen
by forward selection from those of the magnitudes and the change of orientation. One person is held
out at a time, and the selection sees only the others. Short trials are padded at rest."""

_BASE = Cell(
    "norm", units="fixed", window=3, overlap=0.25, features="perneel", protocol="papers", seeds=1
)
_FIELD = {"protocol": "field"}
_ACCURACY = [Column("Measured"), Column("Field", changes=_FIELD)]
_CLASSIFIERS: dict[str, float | str] = {
    "linear-svm": 97.0,
    "mlp": 97.0,
    "forest": 96.8,
    "knn": "within 1 of the best",
    "naive-bayes": 94.0,
    "tree": "lowest",
}
_WINDOWS: dict[float, float | str] = {0.5: "lowest", 1: "", 2: "", 3: "", 4: 97.0, 8: "no gain"}
_POSITIONS: dict[str, float | str] = {
    "ankle": -5.0,
    "thigh": "as the ankle",
    "wrist": "10 below those",
}
_IMPORTANCE = {"accelerometer": 0.114, "gyroscope": 0.104, "magnetometer": 0.025}

SHEETS = [
    Sheet(
        "Classifiers",
        "Macro F1. k-NN has seven neighbours here, and five in the thesis.",
        [
            Row(f"`{name}`", replace(_BASE, classifier=name), f1)
            for name, f1 in _CLASSIFIERS.items()
        ],
        [replace(column, figure="macro_f1") for column in _ACCURACY],
    ),
    Sheet(
        "Window length",
        "Accuracy of the linear SVM. The thesis plots a forest's, and states the SVM's at 4 s.",
        [
            Row(
                f"{seconds:g} s", replace(_BASE, window=seconds, classifier="linear-svm"), published
            )
            for seconds, published in _WINDOWS.items()
        ],
        _ACCURACY,
    ),
    Sheet(
        "Position",
        "Macro F1 of the forest, in points against all three units.",
        [
            Row("all three", _BASE, 0.0),
            *(
                Row(name, replace(_BASE, positions=(name,)), gap)
                for name, gap in _POSITIONS.items()
            ),
        ],
        [
            Column("Measured", ["forest"], figure="macro_f1", relative=True),
            Column("Macro F1", ["forest"], figure="macro_f1"),
            Column("Field", ["forest"], _FIELD, "macro_f1"),
        ],
    ),
    Sheet(
        "A network on raw windows",
        "Accuracy on 1 s windows of all three units, with three groups of people held out in turn.",
        [
            Row(
                f"`{method}`",
                Cell(
                    method,
                    "deep-mlp",
                    (),
                    "fixed",
                    1,
                    0,
                    "samples",
                    axes=6,
                    protocol="papers",
                    folds=3,
                    seeds=1,
                ),
                published,
            )
            for method, published in (("norm", 80.0), ("raw", 88.0))
        ],
        _ACCURACY,
    ),
]


def importance_section(study: Study, cache: Cache) -> str:
    found = importances(study, replace(_BASE, axes=9), cache)
    rows = [[name, f"{share:.3f}", f"{found[name]:.3f}"] for name, share in _IMPORTANCE.items()]
    return (
        "### Importance by sensor\n\nThe mean over a sensor's features of a forest's importance, "
        "where the best feature has 1. The magnetometer's features are of its magnitude here, and "
        f"of its axes in the thesis.\n\n{table([['', 'Published', 'Measured'], *rows])}"
    )
