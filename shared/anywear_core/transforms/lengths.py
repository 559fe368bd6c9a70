"""The length of a vector, precise for small ones too."""

from anywear_core.fixed import sqrt
from anywear_core.native import viper
from anywear_core.transforms import CHANNEL_LIMIT


@viper
def vector_length(x: int, y: int, z: int) -> int:
    """Clipped to a channel's range. Each part is below 2²⁹."""
    peak = (x ^ (x >> 31)) | (y ^ (y >> 31)) | (z ^ (z >> 31))
    shift = 0
    while peak >> shift >> 14:  # three squares of 14 bits stay below 2³⁰
        shift += 1
    x >>= shift
    y >>= shift
    z >>= shift
    size = int(sqrt(x * x + y * y + z * z)) << shift
    if size > CHANNEL_LIMIT:
        return CHANNEL_LIMIT
    return size
