"""From results to bouts, through the blocks that a board stores."""

import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear.diary.blocks import contents, sound_blocks
from anywear.diary.part import NOT_WORN, Event
from anywear_core import bouts, wearing
from tests.diaries import LABELS, Script, spans

doings = st.tuples(
    st.sampled_from([*LABELS, "unknown", None]),
    st.integers(1, 80).map(lambda count: 5 * count),
    st.sampled_from(bouts.POSTURES),
    st.integers(0, 9),
)


@given(st.lists(doings, max_size=12))
def test_every_second_and_step_is_counted_once_wherever_the_blocks_end(plan):
    script, expected = Script().does("still", 5), [("still", "")] * 5
    for label, seconds, posture, steps in [*plan, ("still", 5, "", 0)]:
        if label:
            script.does(label, seconds, posture, steps)
            expected += [(label, posture)] * seconds
        else:
            script.now_ms += seconds * 1000
            tail = 2 if expected[-1] else 0  # the last window is longer than the hop
            expected += [expected[-1]] * tail + [None] * (seconds - tail)
    found = [None] * (len(expected) + 2)
    part = script.part()
    for bout in part.bouts:
        assert not any(found[bout.start : bout.end])
        found[bout.start : bout.end] = [(bout.label, bout.posture)] * bout.seconds
    assert found[:-2] == expected
    assert sum(bout.steps for bout in part.bouts) == script.steps


def test_the_format_has_every_posture_that_a_board_can_tell():
    assert set(wearing.POSTURES) <= set(bouts.POSTURES)


def test_a_walks_late_steps_are_not_credited_to_the_rest_that_follows():
    script = Script().does("still", 10).does("walking", 20, steps=5).does("still", 2.5, steps=2)
    assert [bout.steps for bout in script.does("still", 10).part().bouts] == [0, 42, 0]


def test_a_set_stays_whole_though_its_last_repetitions_come_late():
    script = (
        Script().counts("squat", 0, 0, 5, 7).flush().counts("squat", 9).counts("still", 10, 12, 0)
    )
    script.counts("squat", 0, 6, 8, 0, 4)
    assert [(b.label, b.sets) for b in script.part().bouts] == [
        ("squat", (12,)), ("still", ()), ("squat", (8, 4)),
    ]  # fmt: skip


def test_a_rhythm_that_runs_on_into_another_exercise_is_two_sets():
    script = (
        Script().counts("squat", 0, 5, 6, 7).counts("unknown", 8).counts("squat", 9, 10, 11, 12)
    )
    script.counts("wave", 13, 14, 15, 16, 18)
    assert [(b.label, b.sets) for b in script.part().bouts if b.sets] == [
        ("squat", (12,)), ("wave", (6,)),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("seconds", "label"), [(3590, "still"), (3600, NOT_WORN), (9000, NOT_WORN)]
)
def test_an_hour_without_any_motion_is_not_worn_from_its_beginning(seconds, label):
    script = Script().does("walking", 20).does("still", seconds, "resting", motionless=True)
    found = script.does("walking", 20).part().bouts
    assert spans(found)[1:-1] == [(20, 20 + seconds, label)]
    assert found[1].posture == ("" if label == NOT_WORN else "resting")


def test_a_sitter_who_stirs_now_and_then_is_worn():
    script = Script()
    for _ in range(4):
        script.does("still", 3000, "resting", motionless=True).does("still", 5, "resting")
    assert [bout.label for bout in script.part().bouts] == ["still"]


@pytest.mark.parametrize(("gap", "label"), [(3, NOT_WORN), (600, "still")])
def test_only_a_long_gap_ends_a_motionless_spell(gap, label):
    script = Script().does("still", 2000, motionless=True).pauses(gap)
    assert [b.label for b in script.does("still", 2000, motionless=True).part().bouts] == [
        label
    ] * 2


def test_a_model_of_gestures_alone_leaves_only_events():
    script = Script()
    for seconds in (5, 700, 90_000):
        script.now_ms = seconds * 1000
        script.event("wave").flush()
    part = script.part()
    assert not part.bouts
    assert part.events == [Event(5, "wave"), Event(700, "wave"), Event(90_000, "wave")]


def test_ctrl_c_before_any_call_counts_nothing_twice():
    class Stop(BaseException):
        pass

    def stopped_at(call):
        script, calls = Script().does("walking", 20, steps=5), iter(range(call, -1, -1))

        def trace(frame, *_):
            if frame.f_code.co_filename == bouts.__file__ and next(calls) == 0:
                raise Stop

        sys.settrace(trace)
        try:
            script.counts("squat", 5, 6).does("still", 5).flush()
        except Stop:
            return contents(sound_blocks(script.content())[0])[0]
        finally:
            sys.settrace(None)

    call = 0
    while found := stopped_at(call):
        assert found[0].start == 0
        assert 20 <= sum(bout.seconds for bout in found) == found[-1].end <= 32
        assert sum(bout.steps for bout in found) == 40
        assert sum(sum(bout.sets) for bout in found) <= 6
        call += 1
    assert call > 20
