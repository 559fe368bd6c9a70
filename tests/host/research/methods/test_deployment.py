"""Models of the papers' parts, through training and onto the emulated board."""

import pytest

from anywear.chain import field
from anywear.model.prediction import predict
from anywear.model.training import train
from anywear.recognisers.cost import PICO_INSTRUCTIONS_PER_SECOND
from anywear.recognisers.recipe import Recipe
from tests.cortex_m import cortex_m
from tests.limb import two_units

SELF_TEST = """
import bench
from anywear_core import selftest, tables
model = tables.load(open("model", "rb"))
bench.restart()
print(selftest.passes(model), bench.instructions())
"""
SELF_TEST_SECONDS = 5


@pytest.mark.parametrize(
    ("method", "classifier"), [("heuristic", "svm"), ("wmp-earth-diff", "knn"), ("svd", "qda")]
)
def test_it_learns_and_the_m0_computes_the_same_in_real_time(method, classifier):
    *known, slow, fast = (
        each
        for each in two_units(seconds=8)
        if each.position == "wrist" and each.take in ("rowing", "running")
    )
    model = train(known, Recipe(method=method, classifier=classifier, jobs=1), validate=False)
    for recording in (slow, fast):
        found = predict(model, field.in_the_field(recording, field.draw_for(recording, 0)))
        assert {each.label for each in found} == {recording.take}
    with cortex_m("m0") as board:
        board.install(f"anywear_core.{name}" for name in model.device_modules())
        board.put({"model": model.device_bytes()})
        passes, instructions = board.run(SELF_TEST).split()
    assert passes == "True"
    assert int(instructions) < 0.2 * SELF_TEST_SECONDS * PICO_INSTRUCTIONS_PER_SECOND
