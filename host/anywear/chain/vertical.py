"""Which way is up, at every sample of a recording."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.chain.frames import DELAY_FRAMES, FRAME_SECONDS, to_frames
from anywear.recordings.recording import Recording


def vertical_in_sensor_frame(recording: Recording) -> np.ndarray:
    """(n, 3) unit vectors, from the six-axis estimator with its lag taken out."""
    times, verticals = [], []
    for stretch in replace(recording, labels=None, mag=None).stretches():
        frames = to_frames(stretch)
        orientation = Rotation.from_quat(frames[:, 6:10].astype(float), scalar_first=True)
        verticals.append(orientation.as_matrix()[:, 2])
        times.append(stretch.time[0] + (np.arange(len(frames)) - DELAY_FRAMES) * FRAME_SECONDS)
    if not times:
        return np.tile([0.0, 0.0, 1.0], (len(recording), 1))
    time, axes = np.concatenate(times), np.concatenate(verticals).T
    up = np.column_stack([np.interp(recording.time, time, axis) for axis in axes])
    return up / np.linalg.norm(up, axis=1, keepdims=True)
