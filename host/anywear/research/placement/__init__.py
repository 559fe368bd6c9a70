"""Where and how a sensor is worn, from a camera's view of the wearer. See docs/placement.md."""

from anywear.research.placement.alignment import align
from anywear.research.placement.location import Location, locate
from anywear.research.placement.mounting import Mounting, load_mounting
from anywear.research.placement.pairs import Pair, match_pairs, read_pairs
from anywear.research.placement.rejection import cascade

__all__ = [
    "Location",
    "Mounting",
    "Pair",
    "align",
    "cascade",
    "load_mounting",
    "locate",
    "match_pairs",
    "read_pairs",
]
