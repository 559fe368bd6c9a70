"""The plain formulas of the sign features, in the kernels' units. Tests hold the two together."""

import numpy as np
from scipy import linalg, stats

from anywear.recognisers.signs.pool import Feature
from anywear_core.signs import features as kinds

_NOISE_FLOOR = 1 / 256  # of the power, in the autoregression


def feature_of(values: np.ndarray, feature: Feature) -> float:
    """`values` are one channel of one sign: the chain's units, or 8 × ADC counts."""
    count, order, deviation = len(values), feature.order, values.std()
    z = np.clip((values - values.mean()) / deviation, -8, 8)
    match feature.kind:
        case kinds.MEAN_ABSOLUTE:
            return _size(np.abs(values).mean() + 1)
        case kinds.MAGNITUDE_AREA:
            return _size(np.abs(values).sum() + count)
        case kinds.ZERO_CROSSINGS:
            return 1024 * np.diff(values < 0).sum() / count
        case kinds.WILLISON:
            return 1024 * (np.abs(np.diff(values)) > 32 * 2.5**order).sum() / count
        case kinds.MEAN:
            return values.mean() / 2
        case kinds.INTEGRAL:
            return values.sum() / 128
        case kinds.DEVIATION:
            return _size(16 * (deviation + 1))
        case kinds.VARIANCE:
            return _size((16 * (deviation + 1)) ** 2)
        case kinds.ROOT_MEAN_SQUARE:
            return _size(16 * (np.sqrt(np.mean(values**2)) + 1))
        case kinds.MEAN_CROSSINGS:
            return 1024 * np.diff(z < 0).sum() / count
        case kinds.SKEWNESS:
            return np.sign(np.mean(z**3)) * _size(1 + abs(np.mean(z**3)))
        case kinds.KURTOSIS:
            return _size(1 + np.mean(z**4))
        case kinds.HISTOGRAM:
            return 1024 * np.mean(np.abs(z) < 0.5)
        case kinds.ENTROPY:
            bins = np.floor(2 * z).clip(-8, 7)
            return 256 * stats.entropy(np.unique(bins, return_counts=True)[1], base=2)
        case kinds.FOURIER:
            share = abs(np.fft.rfft(z, 128)[2 * (order + 1)]) / count
            return _size(2048 * share + 32) + _size(16 * (deviation + 1))
        case kinds.REFLECTION:
            return 1024 * _predictors(z, order + 1)[-1]
        case kinds.AUTOREGRESSION:
            terms = kinds.MUSCLE_ORDER if feature.is_muscle else kinds.MOTION_ORDER
            return 1024 * _predictors(z, terms)[order]
    blocks = z[: count // 16 * 16].reshape(-1, 16)
    amplitudes, bins = np.abs(np.fft.rfft(blocks))[:, 1:].mean(axis=0), np.arange(1, 9)
    if feature.kind == kinds.MEAN_FREQUENCY:
        return 256 * np.average(bins, weights=amplitudes)
    below = np.cumsum([0, *amplitudes])
    return 256 * np.interp(below[-1] / 2, below, np.arange(9) + 0.5)


def _size(value: float) -> float:
    return 256 * np.log2(value)


def _predictors(z: np.ndarray, order: int) -> np.ndarray:
    """The Yule-Walker equations."""
    lags = np.array([z[lag:] @ z[: len(z) - lag] for lag in range(order + 1)])
    lags[0] *= 1 + _NOISE_FLOOR
    return linalg.solve_toeplitz(lags[:-1], lags[1:])
