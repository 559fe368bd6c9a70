"""A fault in the precompiled firmware names its module, function and line."""

import pytest

from anywear.board import flash
from anywear.board.checkup import examine
from anywear.board.install import bundle
from anywear.support.errors import AnywearError
from tests import boards

SOUND = "        self.run(_START)\n"


def test_a_deliberate_error_in_a_driver_is_traced_to_its_line(monkeypatch):
    source = bundle.device_source("chips/mpu")
    line = source[: source.index(SOUND)].count("\n") + 1
    precompile = bundle.precompile

    def broken(text, name, *options):
        is_driver = name.endswith("chips/mpu.py")
        return precompile(
            text.replace(SOUND, "        1 // 0\n") if is_driver else text, name, *options
        )

    traced = f'ZeroDivisionError.*File "anywear_device/chips/mpu.py", line {line}, in start'
    with boards.flashed_board(chip="mpu6050", speed=20) as board:
        monkeypatch.setattr(bundle, "precompile", broken)
        with pytest.raises(AnywearError, match=traced):
            flash(boards.wrist_model(), board.port)
        with pytest.raises(AnywearError, match=traced + ".*probe.py.*in connect"):
            boards.listen(board, 0)
        assert f'mpu.py", line {line}, in start' in list(examine(board.port))[-1].text
