"""What an activity model costs on a Cortex-M0. A test holds these rates to the bench board."""

from anywear.chain.transforms import INSTRUCTIONS_PER_CHANNEL
from anywear.classifiers import classifier_instructions
from anywear.recognisers.cost import Cost
from anywear.recognisers.tables import Tables, packed_in
from anywear_core.engine import FRAME_INTS, core_module
from anywear_core.reference import features
from anywear_core.resample import RATE_HZ
from anywear_core.tables import text

# Instructions, per frame of the window.
_TRANSFORM_PER_CHANNEL = 330
_STANDARDISE = 215
_PER_KIND = {
    features.MEAN: 0,
    features.DEVIATION: 0,
    features.CORRELATION: 32,
    features.LEAD: 68,
}
_OTHER_KINDS = 65
_PER_FEATURE = 1800  # whatever the window's length
_PER_PROTOTYPE_FEATURE = 75
_PER_CLASS = 8000  # softmax and smoothing


def feature_instructions(kind: int, length: int) -> int:
    return _PER_FEATURE + length * _PER_KIND.get(kind, _OTHER_KINDS)


def cost(tables: Tables) -> Cost:
    length, hop, wanted = tables["activity.window"]
    name = text(tables["activity.transform"])
    transform, per_wanted = core_module(name), _STANDARDISE + INSTRUCTIONS_PER_CHANNEL.get(name, 0)
    channels = transform.CHANNEL_COUNT
    worn = tables.get("activity.bearing", b"")
    kinds, packed = (tables["activity.features"] + worn)[::4], packed_in(tables, "activity")
    compared, each, _ = tables["activity.novelty"]
    per_window = (
        length * (channels * _TRANSFORM_PER_CHANNEL + wanted.bit_count() * per_wanted)
        + sum(feature_instructions(kind, length) for kind in kinds)
        + classifier_instructions(packed)
        + compared * each * _PER_PROTOTYPE_FEATURE
        + packed.class_count * _PER_CLASS
    )
    shared = min(length * getattr(transform, "DERIVED_CHANNELS", 0), hop * FRAME_INTS)
    buffer_ints = length * (FRAME_INTS + channels) - shared + len(kinds) + packed.layout[0]
    return Cost(0, 4 * buffer_ints, per_window * RATE_HZ // hop)
