"""What the first release stored gives the results that it gave."""

import json

import pytest

from tests.command_line import anywear
from tests.release import cases
from tests.release.interface import keys_of

EXPECTED = json.loads((cases.RELEASE / "results.json").read_text())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return cases.lay_out(tmp_path_factory.mktemp("release"))


@pytest.mark.parametrize("case", cases.PREDICTIONS)
def test_a_stored_model_predicts_to_the_letter_what_it_did(folder, case):
    printed = anywear("predict", *cases.PREDICTIONS[case].split(), cwd=folder).stdout
    assert printed.splitlines() == EXPECTED["predict"][case]


@pytest.mark.parametrize("case", cases.EVALUATIONS)
def test_evaluate_has_every_key_that_it_had(folder, case):
    printed = anywear("evaluate", "--json", *cases.EVALUATIONS[case].split(), cwd=folder).stdout
    assert set(EXPECTED["evaluate"][case]) - keys_of(json.loads(printed)) == set()
