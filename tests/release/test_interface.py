"""Programs written against the first release's commands and functions keep working."""

import json
import math

import pytest

from tests.release import interface
from tests.release.cases import RELEASE

PROMISED = json.loads((RELEASE / "interface.json").read_text())


@pytest.mark.parametrize("command", PROMISED["commands"])
def test_a_command_takes_all_that_it_took(command):
    then, now = PROMISED["commands"][command], interface.commands()[command]
    assert set(then) <= set(now)
    assert not [key for key in now if now[key]["is_required"] and key not in then]
    for key, old in then.items():
        new = now[key]
        assert new["is_flag"] == old["is_flag"], key
        assert new["repeats"] >= old["repeats"] and new["is_required"] <= old["is_required"], key
        assert not new["choices"] or set() < set(old["choices"]) <= set(new["choices"]), key
        (old_least, old_most), (least, most) = _bounds(old), _bounds(new)
        assert least <= old_least and most >= old_most, key


def _bounds(option):
    least, most = option["range"]
    return -math.inf if least is None else least, math.inf if most is None else most


@pytest.mark.parametrize("name", interface.NAMES)
def test_a_documented_name_takes_the_parameters_that_it_took(name):
    then, now = PROMISED["python"][name], interface.parameters_of(name)
    if then is None:
        assert now is None
        return
    positional = [each for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(positional)] == positional
    assert [each for each in then if each not in now] == []
    assert [each for each in now if each not in then and each[2] == interface.REQUIRED] == []
