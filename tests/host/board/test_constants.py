import traceback

import pytest

from anywear.board.install.constants import inlined

SOURCE = '''"""Not in text: FRAME_INTS."""
from anywear_core.frame import (
    FRAME_INTS,
    FRAME_MAG as FIELD,
)
from anywear_core.resample import RATE_HZ, Resampler
class Other:
    FRAME_INTS_SEEN = "µ², FRAME_INTS"; total = FRAME_INTS * FIELD - RATE_HZ
def fail():
    raise ValueError(FRAME_INTS)
'''


def test_imported_ints_become_literals_and_nothing_else_changes():
    names = {}
    exec(inlined(SOURCE), names)
    assert not {"FRAME_INTS", "FIELD", "RATE_HZ"} & set(names)
    assert "Resampler" in names
    assert (names["Other"].total, names["Other"].FRAME_INTS_SEEN) == (105, "µ², FRAME_INTS")
    with pytest.raises(ValueError, match="13") as raised:
        names["fail"]()
    assert traceback.extract_tb(raised.tb)[-1].lineno == 10
