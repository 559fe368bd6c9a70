"""Makes sure that a sign model's tables keep the kernels within their buffers."""

from anywear.classifiers import check_classifier
from anywear.classifiers.packed import MAX_SHARPNESS
from anywear.recognisers.signs import sampling
from anywear.recognisers.signs.pool import features_in, pool_of
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.tables import Tables, labels_in, packed_in, require
from anywear_core import signs
from anywear_core.signs.segmenter import OCTAVE, ONSET_WINDOWS

MAX_WINDOWS = 33  # 4 s; at 1,000 Hz that is as many samples as the kernels can sum
MAX_SIGNS = 128


def check(tables: Tables) -> None:
    labels = labels_in(tables, "signs")
    require(1 < len(labels) <= MAX_SIGNS, "labels")
    require(0 < tables["signs.decision"][0] <= MAX_SHARPNESS, "decision rules")

    emg, adc = tables["signs.emg"], Sampling.stored_in(tables)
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
    check_classifier(packed_in(tables, "signs"), count)
