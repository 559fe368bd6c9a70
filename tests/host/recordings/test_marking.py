from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear import AnywearError, Prediction, load
from anywear.recordings import write_native
from anywear.recordings.inspection.outline import outline
from anywear.recordings.labels.marking import Span, mark, spans_of, suggested
from tests.command_line import anywear
from tests.limb import Limb

WALK = Limb().recording(20, 50, label="walk")
TIMES = st.floats(-1, 22)
LABELS = st.sampled_from(["", "run", "=1+1", 'say "hi", twice', "階段", "12", "<b>"])


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("data") / "ann" / "day.csv"
    write_native(replace(WALK, time=WALK.time + 0.7 + 3 * (WALK.time > 9)), path)
    return path


@given(st.lists(st.tuples(TIMES, TIMES, LABELS), min_size=1, max_size=4))
def test_marks_are_read_back_can_be_undone_and_leave_the_recording_alone(file, changes):
    content, (before,) = file.read_bytes(), load(file)
    marked = mark(before, [Span(min(a, b), max(a, b), label) for a, b, label in changes])
    assert spans_of(load(file)[0]) == spans_of(load(file.parents[1])[0]) == spans_of(marked)
    mark(marked, spans_of(before))
    assert (load(file)[0].labels == "walk").all() and file.read_bytes() == content


def test_a_users_own_label_file_is_kept(tmp_path):
    write_native(replace(WALK, labels=None), tmp_path / "day.csv")
    (tmp_path / "day.labels.csv").write_text(own := "start,end,label,note\n0,10,walk,uphill\n")
    printed = anywear(
        "mark", tmp_path / "day.csv", "--from", 4, "--to", 15, "--label", "run"
    ).stdout
    assert [line.split()[0] for line in printed.splitlines()] == ["Label", "walk", "run", "(no"]
    anywear("mark", tmp_path / "day.csv", "--from", 2, "--to", 5, "--trim")
    assert spans_of(load(tmp_path / "day.csv")[0])[1:3] == [(2, 4, "walk"), (4, 5, "run")]
    assert [path.read_text() for path in tmp_path.glob(".*")] == [own]


@pytest.mark.parametrize("span", [(2, 1, "a"), (np.nan, 1, "a"), (0, 1, "a\nb"), (0, 1, "x" * 97)])
def test_a_senseless_mark_is_refused(file, span):
    with pytest.raises(AnywearError):
        mark(load(file)[0], [Span(*span)])


def test_overlapping_windows_become_spans_without_the_unknown():
    labels = ["a", "a", "b", "unknown", "b"]
    windows = [Prediction(2 * at, 2 * at + 4, label, 1) for at, label in enumerate(labels)]
    assert suggested(WALK, windows) == [(0, 5, "a"), (5, 7, "b"), (9, 12, "b")]


@given(TIMES, TIMES, st.integers(2, 3000))
def test_an_outline_loses_no_peak_and_shows_a_gap(start, end, points):
    broken = replace(WALK, time=WALK.time + 3 * (WALK.time > 9))
    drawn = outline(broken, start, end, points)
    assert drawn["time"] == sorted(drawn["time"]) and len(drawn["time"]) <= points + 5
    values = [each for each in drawn["accel"][0] if each is not None]
    inside = broken.accel[(broken.time >= start) & (broken.time <= end), 0]
    assert all(min(values) - 1e-4 <= each <= max(values) + 1e-4 for each in inside)
    assert None in drawn["accel"][0] or not (start < 9 and end > 12.1)
