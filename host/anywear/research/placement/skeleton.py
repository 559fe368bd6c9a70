"""Joint positions from a camera: the skeleton CSV, and UTD-MHAD's Kinect files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.published.layout import read_matlab
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically

SIDES = ("left", "right")
JOINTS = tuple(
    f"{side}_{joint}"
    for side in SIDES
    for joint in ("shoulder", "elbow", "wrist", "hip", "knee", "ankle")
)
# Each segment's joint nearer the trunk, and its farther one.
SEGMENT_JOINTS = {
    f"{side}_{segment}": (JOINTS.index(f"{side}_{near}"), JOINTS.index(f"{side}_{far}"))
    for side in SIDES
    for segment, near, far in (
        ("upper_arm", "shoulder", "elbow"),
        ("forearm", "elbow", "wrist"),
        ("thigh", "hip", "knee"),
        ("lower_leg", "knee", "ankle"),
    )
}
SEGMENTS = tuple(SEGMENT_JOINTS)
COLUMNS = tuple(f"{joint}_{axis}" for joint in JOINTS for axis in "xyz")

MAX_FILE_BYTES = 256 << 20
_KINECT_JOINTS = (4, 5, 6, 12, 13, 14, 8, 9, 10, 16, 17, 18)  # in the order of JOINTS
_SEGMENT_METRES = (0.05, 1.5)  # of any person's limbs, with room for a poor estimator
_SLOWEST_HZ = 4
_UPSIDE_DOWN_METRES = 0.2  # of the shoulders below the hips


@dataclass(frozen=True, eq=False)
class Skeleton:
    time: np.ndarray  # (n,) seconds, rising strictly
    joints: np.ndarray  # (n, 12, 3) metres, y up, in the order of JOINTS; NaN where untracked


def read_skeleton(path: Path) -> Skeleton:
    """Read a skeleton CSV. A joint without columns counts as never tracked."""
    table = _numbers(path)
    absent = np.full(len(table), np.nan)
    joints = np.column_stack([table[c].to_numpy() if c in table else absent for c in COLUMNS])
    time = table["time"].to_numpy()
    rows = np.flatnonzero(np.isfinite(time))
    time, first = np.unique(time[rows], return_index=True)
    skeleton = Skeleton(time, _without_lost_joints(joints[rows[first]].reshape(-1, len(JOINTS), 3)))
    _check_units(skeleton, path)
    _check_upright(skeleton, path)
    return skeleton


def write_skeleton(skeleton: Skeleton, path: Path) -> None:
    values = np.column_stack([skeleton.time, skeleton.joints.reshape(len(skeleton.time), -1)])
    table = pl.DataFrame(values, ["time", *COLUMNS], orient="row").fill_nan(None)
    write_atomically(path, table.write_csv(float_precision=5), overwrite=False)


def read_kinect(path: Path, start: float, end: float) -> Skeleton:
    """A UTD-MHAD skeleton. It has no time stamps, so it is stretched from `start` to `end`."""
    try:
        joints = read_matlab(path)["d_skel"][list(_KINECT_JOINTS)].astype(float)
        joints = joints.transpose(2, 0, 1).reshape(joints.shape[2], len(JOINTS), 3)
    except (ValueError, LookupError) as error:
        raise AnywearError(f"{path} is no UTD-MHAD skeleton. Download it again.") from error
    return Skeleton(np.linspace(start, end, len(joints)), _without_lost_joints(joints))


def _numbers(path: Path) -> pl.DataFrame:
    if path.stat().st_size > MAX_FILE_BYTES:
        raise AnywearError(f"{path} is over {MAX_FILE_BYTES >> 20} MB. Keep a few minutes of it.")
    try:
        table = pl.read_csv(path.read_bytes(), infer_schema=False, encoding="utf8-lossy")
        table = table.rename(lambda name: name.strip().lower())
    except pl.exceptions.PolarsError as error:
        detail = str(error).partition("\n")[0][:200]
        raise AnywearError(f"{path} is not a CSV file with one header line: {detail}") from error
    if "time" not in table or not any(name in table for name in COLUMNS):
        raise AnywearError(
            f"{path} is no skeleton: its header must be time,{','.join(COLUMNS[:4])} and so on."
        )
    cells = table.select(pl.col(c).str.strip_chars() for c in ("time", *COLUMNS) if c in table)
    numbers = cells.cast(pl.Float64, strict=False)
    for name in cells.columns:
        wrong = (numbers[name].is_null() & (cells[name] != "")).arg_true()
        if len(wrong):
            raise AnywearError(
                f"{path}, line {wrong[0] + 2}: {cells[name][wrong[0]][:30]!r} in {name} is not a "
                "number. Leave the cells of an untracked joint empty."
            )
    return numbers


def _without_lost_joints(joints: np.ndarray) -> np.ndarray:
    """Some trackers write 0, 0, 0 for a joint that they lost, or lose one coordinate only."""
    lost = ~(np.abs(joints) < 1e9).all(axis=2)
    at_origin = (joints == 0).all(axis=2)
    lost |= at_origin & ~at_origin.all(axis=0)  # one that is always there may be the origin
    return np.where(lost[..., None], np.nan, joints)


def _check_units(skeleton: Skeleton, path: Path) -> None:
    if len(skeleton.time) < 2:
        raise AnywearError(f"{path} holds fewer than two frames with different times.")
    step = float(np.median(np.diff(skeleton.time)))
    if step > 1 / _SLOWEST_HZ:
        raise AnywearError(
            f"{path} has a frame every {step:g} s. Give the time in seconds, with at least "
            f"{_SLOWEST_HZ} frames a second."
        )
    near, far = np.transpose(list(SEGMENT_JOINTS.values()))
    lengths = np.linalg.norm(skeleton.joints[:, near] - skeleton.joints[:, far], axis=2)
    lengths = lengths[lengths > 0]
    if len(lengths) and not _SEGMENT_METRES[0] < np.median(lengths) < _SEGMENT_METRES[1]:
        raise AnywearError(
            f"{path}: a limb segment is {np.median(lengths):.3g} long. Give positions in metres."
        )


def _check_upright(skeleton: Skeleton, path: Path) -> None:
    """Image coordinates have y down, which would fit well enough and turn the mounting over."""
    hips, shoulders = (
        skeleton.joints[:, [JOINTS.index(f"{side}_{joint}") for side in SIDES], 1]
        for joint in ("hip", "shoulder")
    )
    drops = (hips - shoulders)[np.isfinite(hips - shoulders)]
    if len(drops) and np.median(drops) > _UPSIDE_DOWN_METRES:
        raise AnywearError(
            f"{path}: the shoulders are below the hips. Make y point up; for MediaPipe, negate "
            "y and z."
        )
