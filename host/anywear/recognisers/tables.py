"""The tables that every recogniser has: the chain's own, its labels, and perhaps a classifier."""

from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from anywear.classifiers.packed import Packed
from anywear.recordings.recording import Recording, on_axes
from anywear.support.errors import AnywearError
from anywear.support.text import printable
from anywear_core.activity import UNKNOWN
from anywear_core.engine import CHAIN_VERSION, FRAME_MS
from anywear_core.tables import text

Tables = dict[str, Any]  # bytes or array("i"), by name

CHAIN_TABLES = {"chain": array, "estimator": bytes, "recognisers": bytes, "answer": array}
MAX_LABEL_BYTES = 96


def chain_tables(modules: Sequence[str], axes: int = 6, estimator: str = "orientation") -> Tables:
    """`modules` are the recognisers' in `anywear_core`."""
    return {
        "chain": array("i", [CHAIN_VERSION, FRAME_MS, axes]),
        "estimator": estimator.encode(),
        "recognisers": " ".join(modules).encode(),
    }


def classifier_tables(prefix: str, packed: Packed) -> Tables:
    return {
        f"{prefix}.classifier": packed.module.encode(),
        f"{prefix}.layout": packed.layout,
        f"{prefix}.weights": packed.weights,
    }


def packed_in(tables: Tables, prefix: str) -> Packed:
    module, layout, weights = (tables[f"{prefix}.{n}"] for n in ("classifier", "layout", "weights"))
    return Packed(text(module), layout, weights, len(labels_in(tables, prefix)))


def labels_in(tables: Tables, prefix: str) -> list[str]:
    return text(tables[f"{prefix}.labels"]).split("\n")


def refuse_bad_labels(labels: Iterable[str]) -> None:
    for label in labels:
        if len(label.encode()) > MAX_LABEL_BYTES or printable(label) != label:
            raise AnywearError(
                f"The label {label[:40]!r} must be one line of at most {MAX_LABEL_BYTES} bytes, "
                "without control characters. Rename it."
            )
        if label == UNKNOWN:
            raise AnywearError(
                f"The label {UNKNOWN!r} is what a board says of motion unlike any that it has "
                "learned, so no class can have it. Rename it, perhaps to 'other'."
            )


def with_sensors_of(tables: Tables, recording: Recording) -> Recording:
    """The recording with the sensors that the model reads, and no other."""
    for axes, values, sensor, remedy in (
        (6, recording.gyro, "gyroscope", "train a model with --accel-only"),
        (9, recording.mag, "magnetometer", "train a model with the default --method"),
    ):
        if tables["chain"][2] >= axes and values is None:
            raise AnywearError(
                f"{recording.source or 'The recording'} has no {sensor} columns, and this model "
                f"needs them. Record the {sensor} too, or {remedy}."
            )
    return on_axes(recording, tables["chain"][2])


def require(holds: object, subject: str) -> None:
    if not holds:
        raise ValueError(f"something is wrong with its {subject}")
