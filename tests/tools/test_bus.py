import pytest

from anywear import load_model
from anywear.recognisers.cost import Cost
from anywear_tools.bench import bus
from tests import boards


@pytest.mark.parametrize("accel_only", [False, True])
def test_the_wait_for_an_mpu6050_is_small_and_as_train_estimates_it(accel_only):
    boards.require_virtual_board()
    model = load_model(accel_only=accel_only)
    measured = bus.bytes_per_second(model, boards.swaying())
    assert model.cost.bus_bytes_per_second == pytest.approx(measured, rel=0.03)
    assert Cost(0, 0, 0, round(measured)).awake_share < (0.0045 if accel_only else 0.0083)
