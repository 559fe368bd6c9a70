"""The bench's counts are exact, so they can guard the firmware's cost. Nothing here is timed."""

import pytest

from anywear import load_model
from anywear_tools.bench import classifiers, firmware
from anywear_tools.cortex_m import missing_tools
from tests import exercises

pytestmark = pytest.mark.skipif(bool(missing_tools()), reason="needs the bench board's tools")


@pytest.fixture(scope="module")
def motion():
    return exercises.of("p1")[0]


def test_the_built_in_model_takes_under_2_percent_of_a_pico(motion):
    model = load_model()
    whole = firmware.whole("m0", model, motion, seconds=120)
    assert whole["instructions_per_second"] <= 1_500_000
    assert firmware.hop_seconds(model) <= 2.5
    stages = firmware.stages("m0", model, motion, is_float=False)
    assert 0.75 < stages["chain"] / whole["instructions_per_second"] < 1
    floats = firmware.stages("m0", model, motion, is_float=True)
    assert floats["chain"] >= 10 * whole["instructions_per_second"]


def test_the_built_in_model_peaks_under_96_kb(motion):
    model = load_model()
    peak = firmware.peak_heap_bytes(model, motion)
    assert peak <= 96 * 1024
    assert peak < firmware.smallest_heap_bytes(model, motion) < 1.2 * peak
    assert model.cost.ram_bytes == pytest.approx(peak, rel=0.1)


@pytest.mark.parametrize(
    "choices",
    [{"classifier": "forest"}, {"classifier": "mlp", "budget_bytes": 32_768}, {"accel_only": True}],
    ids=str,
)
def test_trains_estimate_of_the_cpu_share_holds(motion, choices):
    model = exercises.small_model(**choices)
    measured = firmware.whole("m0", model, motion, seconds=120)["instructions_per_second"]
    assert model.cost.m0_instructions_per_second == pytest.approx(measured, rel=0.15)


def test_the_classifier_is_a_tenth_of_stock_m2cgen():
    for name, figures in classifiers.measure("m0", load_model()).items():
        assert figures["stock_source_bytes"] >= 10 * figures["packed_bytes"], name
        assert figures["stock_instructions"] >= 10 * figures["packed_instructions"], name
        assert figures["same_labels"] > 0.9, name
