"""The smoother that knows how long bouts last."""

from array import array

import numpy as np
import pytest

from anywear_core import decision
from anywear_core.units import ONE

LASTING, BEGINNING = np.array([0.85, 0.8, 0.98]), np.array([0.5, 0.495, 0.005])
COMMON, BRIEF, RARE = np.eye(3)


def beliefs(rows):
    rules = array("i", [369, 128, *(np.column_stack([LASTING, BEGINNING]) * ONE).astype(int).flat])
    belief, found = array("i", [ONE, 0, 0]), []
    for index, row in enumerate(rows):
        decision.believe(belief, array("i", (row * ONE).astype(int)), 3, rules, index == 0)
        found.append(np.array(belief) / ONE)
    return np.array(found)


def test_it_is_the_forward_filter():
    rows, belief, expected = np.random.default_rng(0).dirichlet([0.3] * 3, 300), np.zeros(3), []
    for row in rows:
        belief = (belief * LASTING + (1 - belief @ LASTING) * BEGINNING) * (row + 0.005)
        expected.append(belief := belief / belief.sum())
    assert beliefs(rows) == pytest.approx(np.array(expected), abs=0.04)


def test_a_common_label_takes_one_clear_window_and_a_rare_one_two():
    assert list(beliefs([COMMON] * 3 + [BRIEF] * 2).argmax(axis=1)) == [0, 0, 0, 1, 1]
    assert list(beliefs([COMMON] * 3 + [RARE] * 2).argmax(axis=1)) == [0, 0, 0, 0, 2]


def test_a_long_bout_outlasts_a_doubtful_window():
    assert set(beliefs([RARE] * 3 + [0.9 * COMMON + 0.1 * RARE]).argmax(axis=1)[1:]) == {2}


def test_rules_without_bouts_average():
    belief, rules = array("i", [0, 0]), array("i", [369, 64])
    decision.believe(belief, array("i", [ONE, 0]), 2, rules, True)
    decision.believe(belief, array("i", [0, ONE]), 2, rules, False)
    assert list(belief) == [3 * ONE // 4, ONE // 4]
