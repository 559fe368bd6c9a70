"""Yurtman's U-SVD: simultaneous units mixed so that their order has no effect."""

from collections.abc import Sequence

import numpy as np

from anywear.research.methods.signals import Channels, principal_axes


def u_svd(units: Sequence[Channels]) -> list[Channels]:
    """As many mixtures as units, the strongest first.

    Each quantity is weighted to unit variance within the window. The thesis takes the variance of
    the whole data set, which is not at hand when one recording is classified.
    """
    names = list(units[0])
    data = np.stack([np.stack(list(unit.values()), axis=1) for unit in units], axis=1)
    weighted = np.empty_like(data)  # (window, unit, channel, sample)
    for letter in {name[0] for name in names}:
        own = [index for index, name in enumerate(names) if name[0] == letter]
        part = data[:, :, own]
        # A nearly constant quantity, such as the field's strength, must not drown the others.
        least = 0.01 * np.abs(part.mean(axis=(1, 2, 3), keepdims=True))
        spread = np.maximum(part.std(axis=(1, 2, 3), keepdims=True), least)
        weighted[:, :, own] = part / (spread + 1e-9)
    rows = (*data.shape[:2], -1)
    mixed = (principal_axes(weighted.reshape(rows)) @ data.reshape(rows)).reshape(data.shape)
    return [dict(zip(names, unit, strict=True)) for unit in mixed.transpose(1, 2, 0, 3)]
