import csv
import io
import json
from contextlib import closing
from itertools import islice, permutations

import numpy as np
import pytest
from rich.console import Console

from anywear.board import Result, flash, fused_results, results
from anywear.board.record.samples import SCALES
from anywear.board.stream.fusion import Fuser
from anywear.board.virtual import in_turn
from anywear.cli.views import results as display
from anywear.model.prediction import predict
from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.units.voting import vote
from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from tests import boards
from tests.command_line import anywear

LSM6DSOX_GAINS = np.repeat([15682, 16013], 3)  # Q14 chain units a count


def window(start, label, confidence=0.9):
    return Result(start, start + 5, label, confidence, False)


def watch_samples(imu):
    """The counts that a chip puts in its FIFO, from the latest start of its replay."""
    sampled, at_rate = [], imu.at_rate

    def watched(frames, code):
        batched = at_rate(frames, code)
        if imu.motion.origin is None:
            sampled.clear()
        sampled.append(np.roll(batched, 3, axis=1))  # the gyroscope comes first
        return batched

    imu.at_rate = watched
    return sampled


def test_awkward_labels_reach_json_and_the_log_unchanged(tmp_path):
    model = boards.relabelled(boards.wrist_model(), '={}, "é走" 100% [b]\\ *1234'.format)
    expected = predict(model, boards.exercises())[:4]
    log = tmp_path / "log.csv"
    with boards.flashed_board(speed=30) as board:
        flash(model, board.port)
        options = ["stream", "--port", board.port, "--restart", "--log", log]
        lines = anywear(*options, "--json", "--count", 4).stdout.splitlines()
        plain = anywear(*options, "--count", 1).stdout
    rows = [json.loads(line) for line in lines]
    assert [(r["start"], r["end"], r["label"]) for r in rows] == [
        (pytest.approx(p.start), pytest.approx(p.end), p.label) for p in expected
    ]
    assert all(0 < row["confidence"] <= 1 for row in rows)
    assert expected[0].label in plain
    logged = list(csv.DictReader(log.read_text(encoding="utf-8").splitlines()))
    assert [row["label"] for row in logged] == [f"'{p.label}" for p in [*expected, expected[0]]]


def test_the_board_agrees_with_predict_on_a_new_persons_leg(dataset):
    recordings = load(dataset("dsads"), ReadOptions(positions=("right_leg",)))
    eighth = recordings[-1].person
    taught = [r.rows(slice(0, 1500)) for r in recordings if r.person != eighth]
    model = train(taught, Recipe(jobs=1), validate=False)
    replayed = in_turn([r.rows(slice(0, 1125)) for r in recordings if r.person == eighth])
    expected = predict(model, replayed)
    with boards.flashed_board(replayed) as board:
        flash(model, board.port)
        sampled = watch_samples(board.hardware.imu)
        heard = boards.listen(board, expected[-1].end)
    decoded = (np.vstack(sampled) * LSM6DSOX_GAINS + (1 << 13) >> 14) / SCALES[:6]
    same_samples = Recording(np.arange(len(decoded)) / 26, *np.hsplit(decoded, 2))
    assert len(expected) > 300
    assert boards.agreement(heard.results, predict(model, same_samples)[: len(expected)]) >= 0.99
    # The file's samples are not the chip's, whose noise and rounding may tip a near-tie.
    pairs = zip(heard.results, expected, strict=False)
    assert all(got.label == want.label for got, want in pairs if want.confidence > 0.6)


def test_a_board_left_at_its_prompt_is_started():
    with boards.flashed_board(autostart=True, speed=30) as board:
        boards.mpremote(board.port, "ls")
        with closing(results(board.port)) as stream:
            assert next(stream).label in boards.wrist_model().labels


def test_a_blank_board_needs_flashing():
    with boards.blank_board() as board, pytest.raises(AnywearError, match="Run `anywear flash`"):
        next(results(board.port))


def test_a_board_that_stays_away_ends_the_stream():
    with boards.flashed_board(speed=30) as board:
        board.inject("cable", 10_000, at=8)
        with pytest.raises(AnywearError, match="has been gone"):
            list(results(board.port, restart=True, wait_seconds=0.5, warn=print))


def test_a_log_is_never_added_to_another_file(tmp_path):
    recording = tmp_path / "walking.csv"
    recording.write_text("time,ax,ay,az\n")
    with pytest.raises(AnywearError, match="no log of ours"), display.logging_to(recording):
        pass
    for _ in range(2):
        with display.logging_to(tmp_path / "log.jsonl") as log:
            log(window(0, "a\nb"))
    lines = (tmp_path / "log.jsonl").read_text().splitlines()
    assert [json.loads(line)["label"] for line in lines] == ["a\nb"] * 2


def test_the_live_view_counts_overlapping_windows_once_and_keeps_labels_as_text():
    summary = display.Summary()
    for result in (window(0, "sit"), window(2, "sit"), window(4, "[red]x\x1b"), window(60, "sit")):
        summary.add(result)
    summary.add(Result(70, 71, "wave", 0.8, True))
    screen = Console(file=io.StringIO(), width=80)
    screen.print(summary.render())
    shown = screen.file.getvalue()
    assert summary.seconds == {"sit": 12, "[red]x\x1b": 2}
    assert "sit  90% sure" in shown and "██▓█" in shown and "0:00:12" in shown
    assert "[red]x" in shown and "\x1b" not in shown and "wave  80%" in shown


def test_the_vote_is_the_same_in_any_order():
    votes = [window(0, "a", 0.9), window(0, "b", 0.5), window(0, "b", 0.5), window(0, "unknown", 1)]
    assert {vote(order) for order in permutations(votes)} == {("b", 0.25)}
    assert {vote(order)[0] for order in permutations([window(0, "x"), window(0, "y")])} == {"x"}


def test_fused_times_carry_on_through_a_drop_out_and_a_restart():
    fuser = Fuser("ab")
    arrivals = [("a", 10), ("b", 300), ("b", 302), ("a", 12), ("b", 304), ("b", 306), ("b", 308)]
    arrivals += [("a", 0), ("b", 310), ("a", 2), ("b", 312)]
    fused = [r for board, start in arrivals for r in fuser.add(board, window(start, "sit"), 0)]
    assert [result.boards for result in fused] == [2, 2, 1, 1, 1, 2, 2]
    assert [result.start for result in fused] == [10, 12, 14, 16, 18, 20, 22]


def test_an_event_that_two_boards_report_comes_once():
    fuser, wave = Fuser("ab"), Result(1, 2, "wave", 0.9, True)
    arrivals = [("a", 0.0), ("b", 0.2), ("b", 5.0)]
    assert [len(list(fuser.add(board, wave, at))) for board, at in arrivals] == [1, 0, 1]


def test_two_boards_are_fused_until_one_drops_out():
    warnings = []
    with (
        boards.flashed_board(speed=10) as one,
        boards.flashed_board(chip="mpu6050", speed=10) as two,
    ):
        stream = fused_results([one.port, two.port], restart=True, warn=warnings.append)
        with closing(stream):
            assert any(result.boards == 2 for result in islice(stream, 40))
            one.inject("cable", 10_000)
            for result in islice(stream, 200):
                if warnings and result.boards == 1:
                    break
            later = list(islice(stream, 5))
    assert one.port in warnings[0]
    assert later[-1].boards == 1 and later[-1].end > later[0].end
