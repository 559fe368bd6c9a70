"""How a sensor sits on its segment, and the file that keeps that."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.research.placement.skeleton import SEGMENTS
from anywear.research.placement.wahba import best_rotation
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically

FORMAT = "anywear-mounting"
VERSION = 1

_MAX_FILE_BYTES = 1 << 16


@dataclass(frozen=True, eq=False)
class Mounting:
    segment: str
    matrix: np.ndarray  # (3, 3) from the sensor's axes to the segment's
    windows: int  # of motion that it rests on
    spread_degrees: float  # RMS, of those windows' own estimates

    def onto(self, reference: "Mounting") -> np.ndarray:
        """The rotation from this wearing's sensor axes to those of the reference wearing."""
        if reference.segment != self.segment:
            raise AnywearError(
                f"The sensor is on the {self.segment}, and was on the {reference.segment} for the "
                "reference. No rotation makes up for that: wear it on the same segment."
            )
        return reference.matrix.T @ self.matrix

    def as_data(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "version": VERSION,
            "segment": self.segment,
            "sensor_to_segment": self.matrix.round(6).tolist(),
            "windows": self.windows,
            "spread_degrees": round(self.spread_degrees, 1),
        }

    def save(self, path: Path) -> None:
        """An earlier mounting is replaced, and no other file."""
        overwrite = path.is_file() and _content(path) is not None
        write_atomically(path, json.dumps(self.as_data(), indent=1) + "\n", overwrite)


def load_mounting(path: Path) -> Mounting:
    content = _content(path)
    if content is None:
        raise AnywearError(f"{path} is no mounting. `anywear align FOLDER -o FILE` writes one.")
    if content.get("version") != VERSION:
        raise AnywearError(f"{path} is not a version {VERSION} mounting. Upgrade anywear.")
    try:
        matrix = np.array(content["sensor_to_segment"], float).reshape(3, 3)
        is_rotation = np.allclose(matrix, best_rotation(matrix), atol=0.01)
        if not is_rotation or content["segment"] not in SEGMENTS:
            raise ValueError
        windows, spread = int(content["windows"]), float(content["spread_degrees"])
    except (ValueError, TypeError, LookupError, OverflowError):
        raise AnywearError(f"{path} is damaged. Run `anywear align` again.") from None
    return Mounting(content["segment"], best_rotation(matrix), windows, spread)


def degrees_of(matrix: np.ndarray) -> float:
    return float(np.degrees(Rotation.from_matrix(matrix).magnitude()))


def _content(path: Path) -> dict | None:
    try:
        content = json.loads(path.read_bytes()) if path.stat().st_size < _MAX_FILE_BYTES else None
    except (ValueError, RecursionError):
        return None
    return content if isinstance(content, dict) and content.get("format") == FORMAT else None
