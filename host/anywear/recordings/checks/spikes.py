"""Finds samples that no body and no sensor made, such as one that lost its decimal point."""

import numpy as np

from anywear.recordings.sensors.constants import DEGREE, GRAVITY

# By sensor: the size from which a lone sample is suspect, a little over the widest usual range,
# and a size beyond even the sensors that are made for impacts.
_SIZES = {
    "accel": (5 * GRAVITY, 25 * GRAVITY, 500 * GRAVITY),
    "gyro": (300 * DEGREE, 2400 * DEGREE, 25_000 * DEGREE),
    "mag": (1_000, np.inf, np.inf),  # µT; a magnet can give any size, but not for one sample
}
_AROUND = np.r_[-8:0, 1:9]  # rows
_MOST_JUDGED = 200_000


def find(values: np.ndarray, sensor: str) -> tuple[np.ndarray, np.ndarray]:
    """The rows that are surely damaged, and those that are only larger than is likely."""
    suspect, unlikely, impossible = _SIZES[sensor]
    if max(values.max(), -values.min()) < suspect:
        return np.zeros(0, int), np.zeros(0, int)
    x, y, z = values.T
    peaks = np.maximum(np.maximum(np.abs(x), np.abs(y)), np.abs(z))
    # A lone sample towers over the one before or the one after.
    lower = np.minimum(np.roll(peaks, 1), np.roll(peaks, -1))
    rows = np.flatnonzero((peaks > unlikely) | ((peaks > suspect) & (peaks > 8 * lower)))
    if len(rows) > len(peaks) / 2:  # the unit is wrong, and not the samples
        return rows[:0], rows
    sure = peaks[rows] > impossible
    some, peak = rows[:_MOST_JUDGED], peaks[rows[:_MOST_JUDGED]]
    beside = some[:, None] + _AROUND
    around = np.sort(np.where((beside >= 0) & (beside < len(peaks)), peaks[beside % len(peaks)], 0))
    # A blow shakes the other axes and the next samples too; a damaged cell does not.
    second_axis = np.median(np.abs(values[some]), axis=1)
    is_alone = peak > 8 * np.maximum(around[:, -1], second_axis)
    sure[: len(some)] |= is_alone | ((peak > unlikely) & (peak > 6 * around[:, -4]))
    return rows[sure], rows[~sure & (peaks[rows] > unlikely)]


def size(values: np.ndarray, sensor: str) -> str:
    peak = np.abs(values).max()
    unit, name = {"accel": (GRAVITY, "g"), "gyro": (DEGREE, "°/s"), "mag": (1, "µT")}[sensor]
    return f"{peak / unit:,.0f} {name}"
