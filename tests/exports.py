"""A made-up motion that obeys physics, and ways to write it as other tools would."""

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording

G = 9.80665
NATIVE = ["time", "ax", "ay", "az", "gx", "gy", "gz", "mx", "my", "mz"]


def motion(seconds=6, rate=50, seed=0, vigour=1.0):
    """A unit that sways about three axes in gravity and in the Earth's field."""
    random = np.random.default_rng(seed)
    phases, hertz = random.uniform(0, 6, 3), random.uniform(0.3, 0.9, 3)
    worn = Rotation.random(random_state=seed)

    def attitude(time):
        angles = 0.6 * vigour * np.sin(2 * np.pi * hertz * time[:, None] + phases)
        return Rotation.from_euler("xyz", angles) * worn

    time = np.arange(round(seconds * rate)) / rate
    gyro = (attitude(time - 1e-4).inv() * attitude(time + 1e-4)).as_rotvec() / 2e-4
    force = [0, 0, G] + vigour * np.sin(2 * np.pi * 1.8 * time[:, None] + phases)
    accel, mag = attitude(time).inv().apply(force), attitude(time).inv().apply([0, 20, -44])
    accel, gyro = (
        accel + random.normal(0, 0.02, accel.shape),
        gyro + random.normal(0, 0.002, gyro.shape),
    )
    labels = np.where(time < seconds / 2, "walk", "run").astype(object)
    return Recording(time, accel.round(4), gyro.round(4), mag.round(2), labels)


def lines(header, *columns, separator=","):
    """The header, then a line for each row. A column is text, numbers, or rows of numbers."""
    cells = [
        [c if isinstance(c, str) else f"{c:.13g}" if isinstance(c, float) else str(c) for c in axis]
        for column in columns
        for axis in (column.T.tolist() if np.ndim(column) == 2 else [np.asarray(column).tolist()])
    ]
    return [header] * bool(header) + [separator.join(row) for row in zip(*cells, strict=True)]


def native_lines(recording):
    r = recording
    return lines(",".join([*NATIVE, "label"]), r.time, r.accel, r.gyro, r.mag, r.labels)


def save(path, text_lines, encoding="utf-8", end="\n"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes("".join(line + end for line in text_lines).encode(encoding))
    return path


def stamps(time, layout="%Y-%m-%d %H:%M:%S.{ms}", start="2024-03-05T10:59:58"):
    moments = (np.datetime64(start, "ms") + np.rint(time * 1000).astype(int)).tolist()
    return [m.strftime(layout).format(ms=f"{m.microsecond // 1000:03}") for m in moments]


def read(path, **options):
    (recording,) = load(path, ReadOptions(**options))
    return recording


def assert_same(found, expected, sensors="accel gyro mag", labels=False):
    np.testing.assert_allclose(
        found.time - found.time[0], expected.time - expected.time[0], atol=1e-5
    )
    for sensor in ("accel", "gyro", "mag"):
        if sensor in sensors:
            np.testing.assert_allclose(getattr(found, sensor), getattr(expected, sensor), atol=2e-3)
        else:
            assert getattr(found, sensor) is None
    if labels:
        assert list(found.labels) == list(expected.labels)


def noted(recording, text):
    return any(text in note for note in recording.notes)
