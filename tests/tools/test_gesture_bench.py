import pytest

from anywear.model.training import train_gestures as train
from anywear_tools.bench import gestures
from tests import arm, boards
from tests.cortex_m import cortex_m


def test_ten_gestures_cost_under_three_million_instructions_a_second_as_estimated():
    boards.require_virtual_board()  # the same extra brings the recordings
    with cortex_m() as board:
        figures = gestures.measure(board)
    estimate = train(gestures.taught(gestures.demo_gestures()), validate=False).cost
    measured = figures["ten_gestures_instructions_per_second"]
    assert figures["ten_gestures_at_rest_instructions_per_second"] < measured <= 3_000_000
    assert estimate.m0_instructions_per_second == pytest.approx(measured, rel=0.3)


def test_nothing_is_allocated_between_events():
    with cortex_m() as board:
        gestures.run_on(board, arm.taught(), arm.perform("wave").rows(slice(120)))
        under_way = board.run(
            "import micropython\n"
            "from array import array\n"
            "from anywear_device import MODEL_PATH\n"
            "from anywear_device.startup import load_engine\n"
            "engine, samples = load_engine(MODEL_PATH), array('i', range(9 * 120))\n"
            "open('imu.bin', 'rb').readinto(samples)\n"
            "micropython.heap_lock(); engine.push(samples, 120); micropython.heap_unlock()\n"
            "print(len(engine.recognisers[0].features))"
        )
    assert int(under_way) > 20
