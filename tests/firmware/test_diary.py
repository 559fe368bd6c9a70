"""The diary on a virtual board that nobody listens to."""

import struct
import time
from array import array
from itertools import pairwise

import numpy as np

from anywear.board import collect_diary, flash
from anywear.board.diary.switch import diary_files
from anywear.board.link.repl import Repl
from anywear.board.virtual import in_turn
from anywear.diary import as_data
from anywear.diary.blocks import contents, sound_blocks
from anywear_core import tables
from anywear_core.bouts import BLOCK_MS
from anywear_device import paths
from anywear_tools.diary import wear
from tests.boards import (
    FAST,
    PATIENCE_SECONDS,
    blank_board,
    exercises,
    flashed_board,
    put,
    wrist_model,
)
from tests.diaries import Script
from tests.signing import made_up_model, made_up_strangers

BLOCK_SECONDS = BLOCK_MS // 1000


def wear_until(board, seconds):
    """From a reset, with the port closed."""
    board.press_reset()
    board.idle_speed, deadline = FAST, time.monotonic() + PATIENCE_SECONDS
    while board.hardware.replay_time < seconds:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    board.idle_speed = 1


def diary_on(board):
    with Repl(board.port) as repl:
        return {day: repl.read(paths.DIARY_DAY % day) for day in diary_files(repl)}


def switch(room_bytes):
    return {paths.DIARY: tables.pack({"board": b"0badcafe", "room": array("i", [room_bytes])})}


def old_day(part, size, blocks=320):
    """A file of about this size, whose last block has that number."""
    script = Script(part=part)
    while sum(map(len, script.blocks)) < size - 600:
        script.does("still", 2.5).does("walking", 2.5)
    script.does("still", 5).scribe.cut(True)
    return b"".join(script.blocks) + script.scribe.block(blocks, True)


def test_a_wear_through_power_cuts_and_a_wrap_of_the_clock_gives_the_recordings_diary(tmp_path):
    worn = in_turn([exercises(25)] * 9)
    lives, _ = wear.wear(worn, [560, 900], wrist_model(), tmp_path)
    assert not list(wear.faults(lives))
    assert [life.on_board.seconds // 100 for life in lives] == [5, 2, 6]
    assert {bout.label for bout in lives[0].on_board.bouts} >= set(wrist_model().labels)


def test_a_cut_at_any_step_of_a_flush_harms_nothing_that_was_written():
    """The first flush adds to a file. The second drops the oldest day, and begins a new one."""
    old = {1: old_day(1, 8000), 2: old_day(2, 8000), 3: old_day(3, 5000, blocks=319)}
    images = []
    with flashed_board() as board:
        put(board, switch(24 * 1024) | {paths.DIARY_DAY % day: old[day] for day in old})
        board.hardware.after_flash_write = lambda: (
            BLOCK_SECONDS - 1 < board.hardware.replay_time < 2 * BLOCK_SECONDS + 5
            and images.append(board.flash_image.read_bytes())
        )
        wear_until(board, 2 * BLOCK_SECONDS + 6)

    def torn(before, after):
        """Only half of what one step changes has reached the flash."""
        changed = np.flatnonzero(np.frombuffer(before, np.uint8) != np.frombuffer(after, np.uint8))
        middle = changed[len(changed) // 2]
        return after[:middle] + before[middle:]

    steps = list(dict.fromkeys(images))
    cuts = [steps[0], *(cut for a, b in pairwise(steps) for cut in (torn(a, b), b))]
    states = []
    for image in cuts:
        with blank_board(image=image, autostart=False) as board, Repl(board.port) as repl:
            files = {day: repl.read(paths.DIARY_DAY % day) for day in diary_files(repl)}
            repl.run(f"with open({paths.DIARY_DAY % 4!r}, 'ab') as file: file.write(b'more')")
        assert files[2] == old[2]
        assert files.get(1, old[1]) == old[1]
        blocks, damaged = sound_blocks(files[3].removeprefix(old[3]) + files.get(4, b""))
        assert not damaged
        states.append((len(blocks), 1 not in files))
    assert states == sorted(states)
    assert list(dict.fromkeys(states)) == [(0, False), (1, False), (1, True), (2, True)]
    bouts = contents(blocks)[0]
    assert 2 * BLOCK_SECONDS - 8 < sum(bout.seconds for bout in bouts) <= 2 * BLOCK_SECONDS


def test_a_flush_that_outlasts_the_fifo_leaves_a_gap_and_a_usual_one_none():
    with flashed_board(chip="lsm9ds1") as board:
        hardware = board.hardware

        def stall_the_second():
            hardware.now += 1.2 * (
                2 * BLOCK_SECONDS - 1 < hardware.replay_time < 2 * BLOCK_SECONDS + 3
            )

        hardware.after_flash_write = stall_the_second
        wear_until(board, 2 * BLOCK_SECONDS + 30)
        bouts = contents(sound_blocks(diary_on(board)[1])[0])[0]
    ((end, start),) = [(a.end, b.start) for a, b in pairwise(bouts) if a.end != b.start]
    assert 2 * BLOCK_SECONDS - 4 < end < start < 2 * BLOCK_SECONDS + 8


def test_a_full_store_drops_its_oldest_day_and_collecting_says_so(tmp_path, capsys):
    with flashed_board(speed=20) as board:
        days = {paths.DIARY_DAY % day: old_day(day, 8000) for day in (1, 2, 3)}
        put(board, switch(24 * 1024) | days)
        wear_until(board, 20)
        data = as_data(collect_diary(tmp_path, board.port))
        assert "dropped its oldest 1 day" in capsys.readouterr().err
        assert [day["parts"] for day in data["days"]] == [[1], [2], [3]]
        assert sorted(diary_on(board)) == [2, 3, 4]
        collect_diary(tmp_path, board.port)
        assert "dropped" not in capsys.readouterr().err


def test_where_other_files_have_taken_its_room_the_oldest_day_makes_way():
    with flashed_board(speed=20) as board:
        put(
            board,
            {paths.DIARY_DAY % 1: old_day(1, 12_000), paths.DIARY_DAY % 2: old_day(2, 5000, 9)},
        )
        with Repl(board.port) as repl:
            for size in (65_536, 4000):
                fill = f"with open('{size}-%d' % n, 'wb') as file: file.write(bytes({size}))"
                repl.call("attempt", f"for n in range(99):\n {fill}")
        wear_until(board, 20)
        files = diary_on(board)
    assert list(files) == [2]
    assert struct.unpack("<H", files[2][-4:-2]) == (10,)


def test_a_flush_starts_the_muscle_signals_afresh_and_signs_are_kept_as_events():
    program = """
from anywear_device.diary import Diary
from anywear_device.link import Link
from anywear_device.tracker import Tracker
tracker = Tracker()
diary = Diary(tracker.labels, Link(), 24576)
said = [diary.wait(tracker)]
diary._due_ms = 0
said.append(diary.wait(tracker))
tracker.sampler.emg.electrodes.stop()
diary.flush(True)
found = [(round(result.end_ms / 1000), result.label) for result in said], tracker.sampler.gaps
"""
    with blank_board(in_turn(made_up_strangers()), speed=200) as board:
        flash(made_up_model(), board.port, diary=False)
        with Repl(board.port) as repl:
            said, gaps = repl.call("attempt", program)
        events = contents(sound_blocks(diary_on(board)[1])[0])[1]
    assert gaps == 1
    assert [(event.time, event.label) for event in events] == said
