"""What a sign model costs on a Cortex-M0. A test holds these rates to the bench board."""

from anywear.classifiers import classifier_instructions
from anywear.recognisers.cost import Cost
from anywear.recognisers.signs.pool import features_in
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.tables import Tables, packed_in
from anywear_core import signs
from anywear_core.resample import RATE_HZ
from anywear_core.signs.features import MOTION_INTS
from anywear_core.signs.recogniser import QUEUE_STEPS

_SECONDS_PER_SIGN = 2  # a brisk pace

# Instructions.
_PER_FRAME = 50_000
_PER_TICK = 3100
_PER_MUSCLE_SAMPLE = 930  # read and filtered
_PER_CHANNEL_VALUE = 500  # loaded and standardised
_PER_FEATURE_VALUE = 150


def cost(tables: Tables) -> Cost:
    adc, packed = Sampling.stored_in(tables), packed_in(tables, "signs")
    steps = tables["signs.emg"][signs.LONGEST] * signs.WINDOW_STEPS
    listed = features_in(tables["signs.features"])
    lengths = {f.channel: steps * (adc.per_step if f.is_muscle else 1) for f in listed}
    per_sign = (
        sum(lengths.values()) * _PER_CHANNEL_VALUE
        + sum(lengths[feature.channel] for feature in listed) * _PER_FEATURE_VALUE
        + classifier_instructions(packed)
    )
    steady = RATE_HZ * _PER_FRAME + adc.rate_hz * (_PER_TICK + adc.channels * _PER_MUSCLE_SAMPLE)
    step_samples = adc.per_step * adc.channels
    work_ints = max(steps * adc.per_step, packed.layout[0])
    buffer_ints = QUEUE_STEPS * step_samples + steps * MOTION_INTS + work_ints + len(listed)
    ram_bytes = 4 * buffer_ints + 2 * steps * step_samples
    return Cost(0, ram_bytes, steady + per_sign // _SECONDS_PER_SIGN)
