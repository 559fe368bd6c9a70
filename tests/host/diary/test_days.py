"""Days, their figures, and the forms that they are shown in."""

import csv
import io
import json
import re
import time
from datetime import datetime
from html.parser import HTMLParser

import pytest

from anywear.diary import as_csv, as_data, as_text, latest, report_page
from anywear.diary.dating import zoned
from anywear.diary.days import Spell, days_of
from anywear.diary.part import Bout, Event, Part
from tests.diaries import a_morning

HOUR = 3600


@pytest.fixture
def in_berlin(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


def at(text):
    return zoned(datetime.fromisoformat(text))


def walk(number, seconds, start=None):
    return Part(number, f"Part {number}", [Bout(0, seconds, "walking", steps=seconds)], [], start)


def test_midnight_cuts_a_bout_and_shares_out_its_steps():
    first, second = days_of([walk(1, 3 * HOUR, at("2025-06-01 23:00"))])
    assert (first.title, first.steps) == ("Sunday 1 June 2025", HOUR)
    assert (second.title, second.seconds) == ("Monday 2 June 2025", {"walking": 2 * HOUR})


@pytest.mark.parametrize(("date", "hours"), [("2025-03-29", 23), ("2025-10-25", 25)])
def test_a_change_of_summer_time_makes_a_day_shorter_or_longer(in_berlin, date, hours):
    days = days_of([walk(1, 48 * HOUR, at(f"{date} 12:00"))])
    assert [day.steps / HOUR for day in days] == [12, hours, 36 - hours]
    assert "00:00 to 24:00" in as_text(days[1:2])


def test_a_part_from_another_zone_keeps_its_own_clock(in_berlin):
    assert "08:00 to 09:00" in as_text(days_of([walk(1, HOUR, at("2025-06-01 08:00+09:00"))]))


def test_no_clock_time_is_shown_for_an_undated_part():
    days = days_of([a_morning().part(), walk(2, 30 * HOUR)])
    assert [day.title for day in days] == ["Part 1", "Part 2, day 1", "Part 2, day 2"]
    data = as_data(days)
    assert {row["time"] for kind in ("days", "bouts", "events") for row in data[kind]} == {None}
    for shown in (as_text(days), report_page(days).partition("<body>")[2]):
        assert not re.search(r"(?<![+:\d])\d\d?:\d\d", shown)


def test_the_json_has_one_clock_on_which_dated_parts_keep_their_distance():
    parts = [
        walk(1, 100, at("2025-06-01 08:00")), walk(2, 50, at("2025-06-01 09:00")), walk(3, 20),
        walk(4, 10, at("2025-06-03 08:00")),
    ]  # fmt: skip
    data = json.loads(json.dumps(as_data(days_of(parts))))
    assert [(bout["start"], bout["end"]) for bout in data["bouts"]] == [
        (0, 100), (HOUR, HOUR + 50), (HOUR + 50, HOUR + 70), (48 * HOUR, 48 * HOUR + 10),
    ]  # fmt: skip
    assert (data["seconds"], data["steps"]) == ({"walking": 180}, 180)
    assert [(day["date"], day["parts"]) for day in data["days"]] == [
        ("2025-06-01", [1, 2]), (None, [3]), ("2025-06-03", [4]),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("between", "longest"),
    [
        (Bout(100, 110, "other"), Spell(0, 310)),
        (Bout(100, 110, "still", "standing"), Spell(110, 310)),
        (Bout(100, 110, "walking", steps=12), Spell(110, 310)),
        (Bout(100, 200, "other"), Spell(200, 400)),
    ],
)
def test_a_fidget_ends_no_sit_but_getting_up_does(between, longest):
    after = Bout(between.end, between.end + 200, "still", "resting")
    (day,) = days_of([Part(1, "", [Bout(0, 100, "still", "resting"), between, after])])
    assert day.longest_sit == longest


def test_no_sit_is_claimed_where_the_place_cannot_tell():
    days = days_of([Part(1, "", [Bout(0, HOUR, "still", "upright", "trunk")])])
    assert as_data(days)["days"][0]["longest_sit"] is None
    assert "cannot be told on the trunk" in as_text(days)


def test_the_text_gives_the_days_figures():
    text = as_text(days_of([a_morning().part(start=at("2025-06-01 08:00"))]))
    for figure in (
        "Sunday 1 June 2025: 08:00 to 09:19, worn on the thigh", "probably not worn +1 h 02 min",
        "walking +5 min 00 s", "standing +1 min 42 s", "Steps +480", "squat × 8", "wave × 1",
        "Longest sit +10 min, from 08:05, sitting or lying",
    ):  # fmt: skip
        assert re.search(figure, text), figure


def test_a_rhythm_while_still_is_shown_as_no_exercise_but_is_kept_in_the_data():
    days = days_of([Part(1, "a", [Bout(0, 60, "still", "", "", 0, (7,))], [])])
    assert "Repetitions" not in as_text(days) + report_page(days)
    assert as_data(days)["repetitions"] == 7


def test_minutes_at_the_computer_do_not_crowd_out_whole_days():
    days = days_of([walk(number, 60 if number % 2 else HOUR) for number in range(1, 8)])
    assert [day.parts[0] for day in latest(days, 2)] == [4, 5, 6, 7]


def test_labels_stay_text():
    labels = ["<script>alert(1)</script>", '=1+1,"x"', '"><img src=x>', "走る&amp;"]
    part = a_morning(labels).part()
    days = days_of([part, Part(2, "</h2><b onclick=x>", [], [Event(5, labels[0])])])
    tags, texts = set(), []

    class Page(HTMLParser):
        handle_data = texts.append

        def handle_starttag(self, tag, attributes):
            tags.update([tag, *dict(attributes)])

    Page().feed(report_page(days))
    assert not tags & {"script", "img", "link", "src", "onclick"}
    assert set(labels) <= set(texts)
    cells = {row["label"] for row in csv.DictReader(io.StringIO(as_csv(days)))}
    assert cells >= {labels[0], "'" + labels[1], *labels[2:]}


def test_a_restless_week_makes_a_small_page():
    bouts = [Bout(s, s + 5, ("still", "other")[s % 2]) for s in range(0, 7 * 24 * HOUR, 5)]
    page = report_page(days_of([Part(1, "", bouts[:40_000], [], at("2025-06-01 00:00"))]))
    assert page.count("<section") == 4
    assert len(page) < 150_000
