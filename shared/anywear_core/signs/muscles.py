"""High-pass filters the muscle signals, and measures their energy.

A raw sample is what `ADC.read_u16` gives: 16 times a 12-bit count. A filtered one is 8 times a
count, stored as two bytes, low first, of the value + 2¹⁵. Channels are interleaved.
"""

from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.signs import CHANNELS, PER_STEP, POLE
from anywear_core.units import BYTE_ZERO

UNPRIMED = const(-1)  # a baseline before its first sample

_MOST_SQUARE = const(1 << 20)  # counts²; a window's 960 samples at most stay below 2³⁰


@viper
def high_pass(emg: ptr32, baselines: ptr32, raw: ptr32, at: int, out: ptr8, to: int) -> int:
    """Filter one step from raw[at:] into sample `to` of `out`. Returns Σ counts².

    Baselines are Q8, below 2²⁴, and the pole is below 2⁷.
    """
    energy = 0
    pole = emg[POLE]
    to <<= 1
    for _ in range(emg[PER_STEP]):
        for channel in range(emg[CHANNELS]):
            value = raw[at] << 8
            at += 1
            if baselines[channel] < 0:
                baselines[channel] = value
            value -= baselines[channel]
            baselines[channel] += value * pole >> 8
            value >>= 9
            out[to] = value & 0xFF
            out[to + 1] = (value >> 8) + BYTE_ZERO
            to += 2
            square = (value * value + 32) >> 6
            if square > _MOST_SQUARE:
                square = _MOST_SQUARE
            energy += square
    return energy
