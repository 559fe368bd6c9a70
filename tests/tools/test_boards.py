"""The table of boards, and the room on the smallest."""

import pytest

from anywear import load_model
from anywear.board.install.presets import CHIPS, PRESETS
from anywear_tools import boards as page
from anywear_tools.markdown import row
from tests import boards

TEXT = page.PAGE.read_text(encoding="utf-8")
STALE_KB = 16


def stated_room(preset):
    return next(line for line in TEXT.splitlines() if f"`{preset}`" in line).split(" | ")[4]


def test_the_page_has_every_board_and_chip():
    assert [name for name in PRESETS if row(page.cells(name, stated_room(name))) not in TEXT] == []
    assert [name for name in CHIPS if f"\n| `{name}` |" not in TEXT] == []


@pytest.mark.parametrize("preset", ["nano-33-ble", "nano-33-ble-rev2", "pyboard", "xiao-nrf52840"])
def test_the_real_processors_files_fit_a_small_board_as_the_page_says(preset):
    boards.require_virtual_board()
    free_kb = page.install(preset, load_model())[1] // 1024
    assert abs(free_kb - int(stated_room(preset).split()[0])) <= STALE_KB, "run `make boards`"


def test_a_nano_holds_a_model_of_16_kb():
    boards.require_virtual_board()
    assert page.install("nano-33-ble", boards.padded(load_model(), 16_000))[1] >= 0
