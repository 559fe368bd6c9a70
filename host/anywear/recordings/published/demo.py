"""Burns et al., shoulder exercises on a smartwatch, as the `seglearn` package ships them."""

import hashlib
import importlib.util
import io
from pathlib import Path

import numpy as np

from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.recording import Recording
from anywear.recordings.sensors.constants import GRAVITY
from anywear.support.errors import AnywearError

RATE = 50
SHA256 = "eb122f23cdf06ef6bd6c6c5312958ec5cf9d038e2e6d457b8081662c75a42537"
EXERCISES = {
    "PEN": "pendulum",
    "ABD": "abduction",
    "FEL": "forward_elevation",
    "IR": "internal_rotation",
    "ER": "external_rotation",
    "TRAP": "trapezius_extension",
    "ROW": "upright_row",
}
_REMEDY = "Install them with: pip install 'anywear[demo]'"


def load_demo(options: ReadOptions | None = None) -> list[Recording]:
    """140 recordings: 7 exercises, people `p1` to `p10`, `left_wrist` and `right_wrist`."""
    path = demo_path()
    content = path.read_bytes()
    if hashlib.sha256(content).hexdigest() != SHA256:  # a pickle runs code, so only this one loads
        raise AnywearError(f"{path} does not hold the recordings of seglearn 1.2.5. {_REMEDY}")
    data = np.load(io.BytesIO(content), allow_pickle=True).item()
    recordings = []
    trials = zip(data["subject"], data["y"], data["side"], data["X"], strict=True)
    for subject, exercise, side, values in sorted(trials, key=lambda trial: trial[:3]):
        label = EXERCISES[data["y_labels"][exercise]]
        person, position = f"p{subject}", "right_wrist" if side else "left_wrist"
        if options is None or options.wants(person, position):
            recordings.append(
                Recording(
                    time=np.arange(len(values)) / RATE,
                    accel=np.ascontiguousarray(values[:, 0:3]) * GRAVITY,
                    gyro=np.ascontiguousarray(values[:, 3:6]),
                    labels=constant_labels(label, len(values)),
                    person=person,
                    position=position,
                    take=f"{label}_{position}",  # one watch, so the sides were not simultaneous
                    source=f"demo/{person}/{label}.@{position}",
                )
            )
    return recordings


def demo_path() -> Path:
    """Found without importing `seglearn`, which needs pandas."""
    package = importlib.util.find_spec("seglearn")
    if package is None or package.origin is None:
        raise AnywearError(f"The demo's recordings are not installed. {_REMEDY}")
    return Path(package.origin).parent / "data" / "watch_dataset.npy"
