"""The papers' features. Each set maps a name to one value a window."""

import warnings
from collections.abc import Callable

import numpy as np
from scipy import fft
from scipy.spatial.transform import Rotation

from anywear.research.methods.signals import Channels, turn_between
from anywear.support.names import optional

# A feature's name is "CHANNEL.WHAT", so that its first letter still tells the sensor.
Features = tuple[list[str], np.ndarray]  # the names, and (window, feature) values

_YURTMAN_LAGS = range(5, 51, 5)  # samples
_YURTMAN_PEAK_GAP = 11  # bins of the DFT
_PERNEEL_LAG_SECONDS = 0.1
_PEAKS = 5
_FLAT = 1e-9  # a channel that varies less has no shape


def yurtman(channels: Channels, rate: float) -> Features:
    """26 a channel. A lag or peak that does not fit in the window is 0."""
    values, found = _moments(channels)
    for lag in _YURTMAN_LAGS:
        found[f"autocovariance{lag}"] = _autocorrelation(values, lag) * found["variance"]
    return _listed(channels, found | _peaks(values, found["variance"], rate, _YURTMAN_PEAK_GAP))


def perneel(channels: Channels, rate: float) -> Features:
    """18 a channel. The thesis takes them of the magnitudes, which are the method `norm`."""
    values, found = _moments(channels)
    del found["min"]
    found["deviation"] = np.sqrt(found["variance"])
    found["rms"] = np.sqrt(found["variance"] + found["mean"] ** 2)
    found["autocorrelation"] = _autocorrelation(values, max(1, round(_PERNEEL_LAG_SECONDS * rate)))
    return _listed(channels, found | _peaks(values, found["variance"], rate, 1))


def orientation_change(orientation: np.ndarray) -> Features:
    """Perneel's: the turn from a window's first pose to its last, about the Earth's axes."""
    turn = turn_between(orientation[..., :1], orientation[..., -1:])[..., 0]
    with warnings.catch_warnings(action="ignore"):  # of gimbal lock
        angles = Rotation.from_quat(turn, scalar_first=True).as_euler("xyz")
    return ["q.roll", "q.pitch", "q.yaw"], angles.astype(np.float32)


def samples(channels: Channels, rate: float) -> Features:
    """The windows themselves, for a network that learns its own features."""
    values = np.stack(list(channels.values()), axis=1)
    return _listed(channels, {str(step): values[..., step] for step in range(values.shape[2])})


def tsfresh(channels: Channels, rate: float) -> Features:
    """The package's efficient set, of about 780 a channel."""
    library = optional("tsfresh.feature_extraction", "tsfresh")
    count, length = next(iter(channels.values())).shape
    columns = {name: values.ravel() for name, values in channels.items()}
    table = optional("pandas", "tsfresh").DataFrame(columns)
    found = library.extract_features(
        table.assign(window=np.repeat(np.arange(count), length)),
        library.EfficientFCParameters(),
        column_id="window",
        n_jobs=0,
        disable_progressbar=True,
    )
    values = np.nan_to_num(found.to_numpy(), posinf=0, neginf=0).clip(-1e15, 1e15)
    return [name.replace("__", ".", 1) for name in found.columns], values.astype(np.float32)


EXTRACTORS: dict[str, Callable[[Channels, float], Features]] = {
    extract.__name__: extract for extract in (yurtman, perneel, samples, tsfresh)
}


def _moments(channels: Channels) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The (window, channel, sample) standard scores, and the statistics that both sets share."""
    values = np.stack(list(channels.values()), axis=1)
    found = {"min": values.min(axis=2), "max": values.max(axis=2), "mean": values.mean(axis=2)}
    scores = (values - found["mean"][..., None]).astype(np.float32)
    found["variance"] = _mean_product(scores, scores)
    scores /= np.sqrt(found["variance"] + _FLAT**2)[..., None]
    squares = scores * scores
    found["skewness"] = _mean_product(squares, scores)
    found["kurtosis"] = _mean_product(squares, squares)
    return scores, found


def _mean_product(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.einsum("wcs,wcs->wc", u, v) / max(u.shape[2], 1)


def _autocorrelation(scores: np.ndarray, lag: int) -> np.ndarray:
    return _mean_product(scores[..., :-lag], scores[..., lag:])


def _peaks(scores: np.ndarray, variance: np.ndarray, rate: float, gap: int) -> Channels:
    """The largest coefficients of the DFT that lie at least `gap` apart, and their frequencies."""
    spectrum = np.abs(fft.rfft(scores))
    bins = np.arange(spectrum.shape[2])
    is_far = np.abs(bins[:, None] - bins) >= gap
    found = {}
    for rank in range(1, _PEAKS + 1):
        best = spectrum.argmax(axis=2)
        height = np.take_along_axis(spectrum, best[..., None], axis=2)[..., 0]
        found[f"peak{rank}"] = height * np.sqrt(variance)
        found[f"frequency{rank}"] = best * (rate / scores.shape[2])
        spectrum *= is_far[best]
    return found


def _listed(channels: Channels, found: dict[str, np.ndarray]) -> Features:
    values = np.stack(list(found.values()), axis=2, dtype=np.float32)
    names = [f"{channel}.{feature}" for channel in channels for feature in found]
    return names, values.reshape(len(values), -1)
