"""Turning the diary on, and collecting it."""

import json
from datetime import datetime

import pytest

from anywear import AnywearError
from anywear.board import collect_diary, flash
from anywear.board.diary.switch import diary_files
from anywear.board.link.repl import Repl
from anywear.diary import as_data, store, stored_days
from anywear.diary.store import BoardFolder, boards_in
from anywear_device import paths
from tests.boards import blank_board, files_on, flashed_board, listen, put, relabelled, wrist_model
from tests.command_line import anywear
from tests.diaries import a_morning


def parts_in(folder):
    return BoardFolder(boards_in(folder)[0]).parts()


def test_the_command_gives_what_the_board_said_once_and_leaves_it_running(tmp_path):
    arguments = ("diary", "--store", tmp_path, "--json")
    with flashed_board(speed=100) as board:
        heard = listen(board, 100).results
        board.speed = 1
        first = json.loads(anywear(*arguments, "--port", board.port).stdout)
        anywear("stream", "--port", board.port, "--count", 1)
        second = json.loads(anywear(*arguments, "--port", board.port).stdout)
    for result in heard[:-1]:
        (bout,) = [b for b in first["bouts"] if b["start"] <= result.start + 1 < b["end"]]
        assert bout["label"] == result.label
    assert [bout["label"] for bout in second["bouts"][: len(first["bouts"])]] == [
        bout["label"] for bout in first["bouts"]
    ]
    kept = [part.seconds for part in parts_in(tmp_path)]
    assert [sum(data["seconds"].values()) for data in (first, second)] == [kept[0], sum(kept)]
    assert len(kept) == 2
    assert json.loads(anywear(*arguments, "--saved").stdout) == second


def test_a_part_is_dated_if_the_computer_saw_its_beginning_or_its_end(tmp_path):
    """The board's clock keeps close to the computer's here, so the wears are short."""

    def wear_on(board):
        anywear("stream", "--port", board.port, "--count", 1)

    def cut_after_a_flush(board):
        with Repl(board.port) as repl:
            repl.reset()

    began = datetime.now().astimezone().replace(microsecond=0)
    with flashed_board(speed=2) as board:
        collect_diary(tmp_path, board.port)
        for _ in range(2):
            wear_on(board)
            cut_after_a_flush(board)
        wear_on(board)
        collect_diary(tmp_path, board.port)
    first, unseen, last = parts_in(tmp_path)
    assert unseen.start is None
    assert began <= first.start < last.start <= datetime.now().astimezone()


def test_collecting_can_be_cut_short_at_any_write(tmp_path, monkeypatch):
    write, days = store.write_atomically, {1: a_morning(part=1), 2: a_morning(part=2)}
    with flashed_board(speed=1) as board:
        put(board, {paths.DIARY_DAY % day: script.content() for day, script in days.items()})
        for allowed in range(3):
            left = iter(range(allowed))

            def failing(*arguments, left=left):
                if next(left, None) is None:
                    raise KeyboardInterrupt
                write(*arguments)

            with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
                patch.setattr(store, "write_atomically", failing)
                collect_diary(tmp_path, board.port, erase=True)
        assert as_data(collect_diary(tmp_path, board.port, erase=True))["repetitions"] == 16
        with Repl(board.port) as repl:
            assert all(size < 200 for size, _ in diary_files(repl).values())
    assert [part.bouts for part in parts_in(tmp_path)[:2]] == [a_morning().part().bouts] * 2
    assert as_data(stored_days(tmp_path))["repetitions"] == 16


def test_damage_on_the_board_is_told_and_the_rest_is_kept(tmp_path, capsys):
    content = a_morning().content()
    damaged = content[:-30] + b"?" + content[-29:]
    with flashed_board(speed=1) as board:
        put(board, {paths.DIARY_DAY % 1: damaged})
        assert as_data(collect_diary(tmp_path, board.port))["steps"] == 480
    assert "damaged" in capsys.readouterr().err
    assert next(tmp_path.glob("*/day-1.damaged")).read_bytes().startswith(damaged)


def test_another_model_relabels_nothing_and_no_diary_keeps_what_is_there(tmp_path):
    labels = set(wrist_model().labels)
    with flashed_board(speed=20) as board:
        listen(board, 20)
        done = flash(relabelled(wrist_model(), str.upper), board.port)
        assert "keeps a diary" in str(done.diary)
        listen(board, 20)
        assert str(flash(wrist_model(), board.port, diary=False).diary) == "The diary is off."
        before = files_on(board, paths.FOLDER)
        listen(board, 20)
        collect_diary(tmp_path, board.port)
        assert files_on(board, paths.FOLDER) == before
    said = [{bout.label for bout in part.bouts} - {"unknown"} for part in parts_in(tmp_path)]
    assert said[0] and said[0] <= labels
    assert said[-1] and said[-1] <= set(map(str.upper, labels))


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"board": "nano-rp2040"}, "shares the board's drive"), ({"board": "nano-33-ble"}, "no room")],
)
def test_it_stays_off_where_it_would_not_be_safe(tmp_path, options, reason):
    with blank_board(speed=20, **options) as board:
        assert reason in str(flash(wrist_model(), board.port).diary)
        listen(board, 5)
        with pytest.raises(AnywearError, match="keeps no diary"):
            collect_diary(tmp_path, board.port)
