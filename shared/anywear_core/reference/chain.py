"""The stages joined, for an activity model with the default transform and a dense classifier."""

from math import exp, log

from anywear_core.reference import features
from anywear_core.reference.levelled import levelled
from anywear_core.reference.orientation import Estimator
from anywear_core.reference.resample import Resampler


class Chain:
    def __init__(self, tables: dict, rate_hz: float) -> None:
        self._length, self._hop, _ = tables["activity.window"]
        self._listing = tables["activity.features"]
        self._scaling = [(n >> 16, (n & 0xFFFF) / (1 << 17)) for n in tables["activity.scaling"]]
        self._layers = dense_layers(tables["activity.layout"], tables["activity.weights"])
        self._sharpness = tables["activity.decision"][0] / 256 * log(2)
        self.resampler = Resampler(rate_hz)
        self.estimator = Estimator()
        self.window: list[tuple] = []

    def push(self, sample: tuple) -> "list[float] | None":
        """Take ax ay az gx gy gz. Returns each class's probability when a window is complete."""
        frame = self.resampler.push(sample)
        if not frame:
            return None
        accel, rate = tuple(frame[:3]), tuple(frame[3:])
        self.window.append((accel, rate, self.estimator.update(accel, rate)))
        if len(self.window) < self._length:
            return None
        probabilities = self.classify(self.measure(self.transform()))
        del self.window[: self._hop]
        return probabilities

    def transform(self) -> list:
        return levelled(*[list(series) for series in zip(*self.window)])

    def measure(self, channels: list) -> "list[float]":
        """Standard scores, clipped at ±4."""
        values = zip(features.measure(channels, self._listing), self._scaling)
        return [max(-4.0, min((value - offset) * gain, 4.0)) for value, (offset, gain) in values]

    def classify(self, values: "list[float]") -> "list[float]":
        for layer in self._layers:
            sums = []
            for total, weights in layer:
                for index, weight in enumerate(weights):
                    total += weight * values[index]
                sums.append(total)
            values = [max(0.0, total) for total in sums]
        top = max(sums)
        odds = [exp((total - top) * self._sharpness) for total in sums]
        whole = sum(odds)
        return [each / whole for each in odds]


def dense_layers(layout: list, weights: bytes) -> list:
    """Each unit's bias and weights, from the tables of `classifiers/dense.py`."""
    layers, field, at = [], 2, 0
    for _ in range(layout[1]):
        inputs, outputs = layout[field], layout[field + 1]
        units = []
        for _ in range(outputs):
            field += 2
            row = [(byte - 128) / layout[field] for byte in weights[at : at + inputs]]
            units.append((layout[field + 1] / 128, row))
            at += inputs
        layers.append(units)
        field += 2
    return layers
