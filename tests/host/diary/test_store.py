"""What has been collected, and its dates."""

from datetime import datetime, timedelta

import pytest

from anywear import AnywearError
from anywear.diary import Start, as_data, stored_days
from anywear.diary.blocks import sound_blocks
from anywear.diary.dating import after, zoned
from anywear.diary.store import BoardFolder
from tests.diaries import Script

NOW = zoned(datetime.now())


def walk(part, seconds=600):
    return sound_blocks(Script(part=part).does("walking", seconds, steps=1).content())[0]


@pytest.fixture
def folder(tmp_path):
    """An undated hour, and then ten dated minutes."""
    folder = BoardFolder.of(tmp_path, "0badcafe")
    folder.anchor("00000001", datetime(2025, 6, 2, 18))
    folder.add(walk(2, 3600) + walk(1), NOW)
    return folder


def starts(folder):
    return [p.start and f"{p.start:%d %H:%M}" for p in BoardFolder(folder.path).parts()]


def test_blocks_that_come_again_change_nothing(folder, tmp_path):
    before = as_data(stored_days(tmp_path))
    folder.add(walk(1)[1:] + walk(2, 3600)[:3], NOW)
    assert as_data(stored_days(tmp_path)) == before
    assert before["steps"] == 1680


@pytest.mark.parametrize(
    ("given", "start"),
    [("8:30", "02 08:30"), ("23:00", "01 23:00"), ("1=2025-05-30T07:00", "30 07:00")],
)
def test_a_start_from_the_user_is_kept_and_can_be_corrected(folder, given, start):
    folder.days([Start.parse("10:00")])
    folder.days([Start.parse(given)])
    assert starts(folder) == [start, "02 18:00"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("17:30", "by 2025-06-02 16:59 at the latest"), ("7=08:00", "parts are 1 to 2"),
        ("2=2199-01-01 08:00", "at the latest"), ("tomorrow", "no start"), ("25:00", "no start"),
        ("2025-02-30 08:00", "no start"), ("0001-01-01 00:00", "no start"), ("", "no start"),
    ],
)  # fmt: skip
def test_a_start_that_cannot_be_is_refused(folder, given, words):
    with pytest.raises(AnywearError, match=words):
        folder.days([Start.parse(given)])
    assert starts(folder) == [None, "02 18:00"]


def test_a_start_inside_an_earlier_part_is_refused(folder):
    folder.add(walk(3), NOW)
    with pytest.raises(AnywearError, match="part 2 went on until 2025-06-02 18:10"):
        folder.days([Start.parse("2025-06-02 18:05")])


def test_a_date_that_contradicts_the_order_or_the_present_is_not_used(folder):
    folder.anchor("00000003", datetime(2025, 6, 2, 18, 1))
    folder.anchor("00000004", after(NOW, -100))
    folder.add(walk(3) + walk(4), NOW)
    folder.save_index()
    assert starts(folder) == [None, "02 18:00", None, None]
    assert as_data(folder.days())["steps"] == 1440 + 3 * 240


def test_clocks_that_differ_by_seconds_make_no_overlap(folder):
    folder.anchor("00000003", datetime(2025, 6, 2, 18) + timedelta(seconds=595))
    folder.add(walk(3), NOW)
    assert folder.days()[-1].seconds == {"walking": 1204}
    assert folder.days()[-1].span.seconds == 1204


@pytest.mark.parametrize("text", ["", "[]", '{"version": 1, "fetched": {}, "starts": {"a": 1}}'])
def test_a_damaged_index_is_named(folder, tmp_path, text):
    (folder.path / "index.json").write_text(text)
    with pytest.raises(AnywearError, match=r"index\.json is damaged"):
        stored_days(tmp_path)
