"""Keeps allocation quick.

MicroPython looks for room from the lowest free block, and loading leaves small gaps all through the
heap. Until those are filled, whatever needs more than one block, as the call of any sizeable
function does, walks past all that is loaded: some 40,000 instructions on a Cortex-M0.
"""

from anywear_core.native import const

_PROBES = const(12)
_PROBE_WORDS = const(256)


def open_room() -> int:
    """An address beyond what is loaded: that of the twelfth free kilobyte, if there is one."""
    address = 1
    try:
        for _ in range(_PROBES):
            address = max(address, id((0,) * _PROBE_WORDS))
    except MemoryError:
        pass
    return address


def fill_gaps(until: int) -> None:
    """With garbage, which the next collection gives back. Once they are full, this is one step."""
    last, address = 0, id((until,))
    while last < address < until:
        last, address = address, id((until,))
