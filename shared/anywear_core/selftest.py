"""A known-answer test: does this interpreter compute what the host computed for this model?

It runs a made-up movement through the whole chain, so a failure points at the model or the
firmware, never at the sensor.
"""

from anywear_core.engine import Engine
from anywear_core.frame import FRAME_INTS
from anywear_core.native import const
from anywear_core.tables import ints
from anywear_core.units import SAMPLE_INTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from anywear_core.tables import Tables

_RATE_MHZ = 26000
_SAMPLES = 136  # enough for the longest window
_CENTRES = (300, -500, 1800, 10, -20, 30, 600, 100, -1300)
_SLOPES = (110, 70, 150, 90, 210, 60, 20, 30, 10)
_PERIODS = (26, 13, 13, 26, 26, 17, 26, 26, 26)
# Two primes and 24 bits: the digest stays a small int.
_DIGEST_FACTOR = const(31)
_DIGEST_MODULUS = const(1_000_003)
_DIGEST_MASK = const(0xFFFFFF)


def answer(tables: "Tables") -> int:
    """A digest of the last frame, and of each recogniser's results and `features`, if any."""
    engine = Engine(tables, _RATE_MHZ)
    sample = ints(SAMPLE_INTS)
    for step in range(_SAMPLES):
        for axis in range(SAMPLE_INTS):
            period = _PERIODS[axis]
            triangle = abs(2 * ((step + 3 * axis) % period) - period) - period // 2
            sample[axis] = _CENTRES[axis] + _SLOPES[axis] * triangle
        engine.push(sample, 1)
    digest = 0
    series = [engine.frames[:FRAME_INTS]] + [
        getattr(part, "features", ()) for part in engine.recognisers
    ]
    for start_ms, end_ms, label, percent in [result[:4] for result in engine.results]:
        series += [(start_ms, end_ms, percent), label.encode()]
    for values in series:
        for value in values:
            digest = (digest * _DIGEST_FACTOR + (value & _DIGEST_MASK)) % _DIGEST_MODULUS
    return digest


def passes(tables: "Tables") -> bool:
    return answer(tables) == tables["answer"][0]
