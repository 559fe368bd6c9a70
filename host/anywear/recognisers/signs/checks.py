"""Makes sure that a sign model's tables keep the kernels within their buffers."""

from array import array

from anywear.recognisers.activity.checks import (
    MAX_LABEL_BYTES,
    MAX_SHARPNESS,
    check_classifier,
    require,
)
from anywear.recognisers.recogniser import Tables
from anywear.recognisers.signs import sampling
from anywear.recognisers.signs import tables as read
from anywear.recognisers.signs.pool import features_in, pool_of
from anywear_core import signs
from anywear_core.signs.segmenter import OCTAVE, ONSET_WINDOWS

MAX_WINDOWS = 33  # 4 s; at 1,000 Hz that is as many samples as the kernels can sum
MAX_SIGNS = 128

_INT_TABLES = ("emg", "decision", "scaling", "layout")
_BYTE_TABLES = ("labels", "features", "weights", "classifier")


def check(tables: Tables) -> None:
    require(
        all(isinstance(tables[f"signs.{name}"], array) for name in _INT_TABLES)
        and all(isinstance(tables[f"signs.{name}"], bytes) for name in _BYTE_TABLES),
        "tables",
    )
    labels = read.labels(tables)
    require(1 < len(labels) <= MAX_SIGNS, "labels")
    require(all(0 < len(label.encode()) <= MAX_LABEL_BYTES for label in labels), "labels")
    require(0 < tables["signs.decision"][0] <= MAX_SHARPNESS, "decision rules")

    emg, adc = tables["signs.emg"], read.sampling(tables)
    require(
        sampling.MIN_PER_STEP <= adc.per_step <= sampling.MAX_PER_STEP
        and 0 < adc.channels <= sampling.MAX_CHANNELS
        and adc.per_step * adc.channels <= sampling.MAX_STEP_SAMPLES
        and abs(adc.gain) <= sampling.MAX_GAIN
        and emg[signs.POLE] == adc.pole,
        "muscle channels",
    )
    require(ONSET_WINDOWS <= emg[signs.LONGEST] <= MAX_WINDOWS, "segmenter")
    require(0 <= emg[signs.CEILING] <= 32 * OCTAVE, "segmenter")

    listing, count = tables["signs.features"], len(tables["signs.scaling"])
    pool = pool_of(adc.channels)
    require(0 < count <= len(pool) and len(listing) == 3 * count, "features")
    require(set(features_in(listing)) <= set(pool), "features")
    check_classifier(read.packed(tables), count)
