"""Each stage of the chain on its own, integer or float, over the samples in a file."""

import gc

import bench

from anywear_core import resample, tables, units
from anywear_core.engine import Engine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

RATE_HZ = 26
_BATCH = 13


class Meter:
    """Adds up the instructions of the functions that it wraps, less its own overhead."""

    def __init__(self) -> None:
        self.totals: dict[str, int] = {}
        self._overhead = self._depth = 0
        self.wrap("idle", len)(())
        self._overhead = self.totals.pop("idle")

    def wrap(self, stage: str, function: "Callable[..., Any]") -> "Callable[..., Any]":
        def metered(*arguments: "Any") -> "Any":
            if self._depth:  # one stage may use another's kernels
                return function(*arguments)
            self._depth = 1
            before = bench.instructions()
            result = function(*arguments)
            spent = bench.instructions() - before - self._overhead
            self._depth = 0
            self.totals[stage] = self.totals.get(stage, 0) + spent
            return result

        return metered


def main(is_float: bool) -> dict:
    """Instructions by stage. "chain" is the whole, from a run with no meter inside."""
    with open("model.bin", "rb") as file:
        model = tables.load(file)
    run = _run_floats if is_float else _run_integers
    meter = Meter()
    run(model, meter, False)
    run(model, meter, True)
    return meter.totals


def _run_integers(model: dict, meter: Meter, by_stage: bool) -> None:
    from anywear_core import engine, features
    from anywear_core.transforms import levelled
    from anywear_core.wearing import follower

    chain: Any = Engine(model, RATE_HZ * 1000)
    recogniser, push = chain.recognisers[0], meter.wrap("chain", chain.push)
    if by_stage:
        push = chain.push
        engine.fill = meter.wrap("resampling", resample.fill)
        chain._estimate = meter.wrap("orientation", chain._estimate)
        levelled.apply = meter.wrap("transform", levelled.apply)
        features.compute = meter.wrap("features", features.compute)
        features.rescale = meter.wrap("features", features.rescale)
        follower.follow = meter.wrap("wearing", follower.follow)
        recogniser._classify = meter.wrap("classifier", recogniser._classify)
        recogniser._decide = meter.wrap("classifier", recogniser._decide)
    for samples in _batches():
        push(samples, _BATCH)


def _run_floats(model: dict, meter: Meter, by_stage: bool) -> None:
    from anywear_core.reference.chain import Chain

    chain: Any = Chain(model, RATE_HZ)
    push = chain.push if by_stage else meter.wrap("chain", chain.push)
    if by_stage:
        chain.resampler.push = meter.wrap("resampling", chain.resampler.push)
        chain.estimator.update = meter.wrap("orientation", chain.estimator.update)
        chain.transform = meter.wrap("transform", chain.transform)
        chain.measure = meter.wrap("features", chain.measure)
        chain.classify = meter.wrap("classifier", chain.classify)
    scales = (units.ACCEL_PER_MS2,) * 3 + (units.GYRO_PER_RADS,) * 3
    for samples in _batches():
        for at in range(0, len(samples), units.SAMPLE_INTS):
            push(tuple(samples[at + axis] / scales[axis] for axis in range(6)))
        bench.restart()  # keeps the counter within a small int


def _batches() -> "Iterator[Any]":
    gc.collect()
    bench.restart()
    samples = tables.ints(_BATCH * units.SAMPLE_INTS)
    with open("samples.bin", "rb") as file:
        while file.readinto(samples) == 4 * len(samples):
            yield samples
