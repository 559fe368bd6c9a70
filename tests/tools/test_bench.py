"""The bench's counts are exact, so they can guard the firmware's cost. Nothing here is timed."""

import pytest

from anywear import load_model
from anywear.board import files_to_install
from anywear_tools.bench import classifiers, firmware, signals
from anywear_tools.cortex_m import CortexM, missing_tools
from anywear_tools.cortex_m.canned_bus import canned_files
from tests import exercises
from tests.wearer import doing

pytestmark = pytest.mark.skipif(bool(missing_tools()), reason="needs the bench board's tools")


@pytest.fixture(scope="module")
def motion():
    return exercises.of("p1")[0]


@pytest.fixture(scope="module")
def instructions_at_rest():
    whole = firmware.whole("m0", load_model(), signals.on_a_table(), seconds=200)
    return whole["instructions_per_second"]


@pytest.fixture(scope="module")
def smallest_heap(motion):
    return firmware.smallest_heap_bytes(load_model(), motion)


def test_walking_takes_under_2_percent_of_a_pico():
    model, walking = load_model(), doing("walking", 120)
    whole = firmware.whole("m0", model, walking, seconds=200)
    assert whole["instructions_per_second"] <= 1_500_000
    assert whole["steps"] > 300 and firmware.hop_seconds(model) <= 2.5
    stages = firmware.stages("m0", model, walking, is_float=False)
    assert 0.75 < stages["chain"] / whole["instructions_per_second"] < 1
    floats = firmware.stages("m0", model, walking, is_float=True)
    assert floats["chain"] >= 10 * whole["instructions_per_second"]


def test_rest_has_not_grown_dearer(instructions_at_rest):
    assert instructions_at_rest <= 420_000


@pytest.mark.xfail(strict=True, reason="an aim that is missed: see docs/performance.md")
def test_rest_takes_at_most_300_000_instructions_a_second(instructions_at_rest):
    assert instructions_at_rest <= 300_000


def test_the_heap_is_as_estimated_and_has_not_grown(smallest_heap):
    assert smallest_heap <= 126 * 1024
    assert load_model().cost.ram_bytes == pytest.approx(smallest_heap, rel=0.08)


@pytest.mark.xfail(strict=True, reason="an aim that is missed: see docs/performance.md")
def test_the_firmware_runs_in_96_kb(smallest_heap):
    assert smallest_heap <= 96 * 1024


def test_a_program_may_start_the_tracker_from_within_its_own_functions(motion):
    """A Pico's stack is 8 KB, and each nested import takes much of it."""
    with CortexM("m0") as board:
        board.put(files_to_install(load_model(), board.architecture) | canned_files(motion))
        board.reset()
        printed = board.run(
            "from canned_bus import Bus; from anywear_device.tracker import Tracker\n"
            "def within(depth): return within(depth - 1) if depth else Tracker(Bus()).wait()\n"
            "print(within(6).end_ms)"
        )
    assert int(printed) > 0


@pytest.mark.parametrize(
    "choices",
    [{"classifier": "forest"}, {"classifier": "mlp", "budget_bytes": 32_768}, {"accel_only": True}],
    ids=str,
)
def test_trains_estimate_of_the_cpu_share_holds(motion, choices):
    model = exercises.small_model(**choices)
    walking, exercising = (
        firmware.whole("m0", model, each, seconds=100)["instructions_per_second"]
        for each in (doing("walking", 120), motion)
    )
    assert model.cost.m0_instructions_per_second == pytest.approx(walking, rel=0.15)
    assert exercising < model.cost.m0_instructions_per_second + 500_000  # it seeks gait and sets


def test_the_classifier_is_a_tenth_of_stock_m2cgen():
    for name, figures in classifiers.measure("m0", load_model()).items():
        assert figures["stock_source_bytes"] >= 10 * figures["packed_bytes"], name
        assert figures["stock_instructions"] >= 10 * figures["packed_instructions"], name
        assert figures["same_labels"] > 0.9, name
