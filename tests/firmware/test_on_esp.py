"""The code that an ESP32-C3 and an ESP8266 would run. Tests marked `each_cpu` run there too."""

import pytest

from anywear import load_model
from anywear.board import flash
from anywear.board.virtual import in_turn
from anywear.recordings.recording import on_axes
from anywear_tools.cortex_m import ESP_CPUS
from tests import exercises
from tests.cortex_m import cortex_m
from tests.shared.test_board_matches_host import assert_bit_for_bit

each_esp = pytest.mark.parametrize("cpu", ESP_CPUS)


@each_esp
@pytest.mark.parametrize("accel_only", [False, True])
def test_the_built_in_models_compute_what_the_host_does(cpu, accel_only):
    model = load_model(accel_only=accel_only)
    recording = in_turn(exercises.of("p1", "p2", "p3"))
    assert assert_bit_for_bit(cpu, model, on_axes(recording, model.axes)) > 100


@each_esp
def test_flash_chooses_their_native_code_and_it_passes_the_self_test(cpu):
    with cortex_m(cpu) as board:
        board.put({"main.py": b"import anywear_device"})  # it has no I2C for the stock one
        assert str(flash(load_model(), board.port).form) == f"precompiled for {board.architecture}"
