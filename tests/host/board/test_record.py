import json
import signal
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from anywear import load_model
from anywear.board.install.deploy import prepare
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.board.record import guided, untethered
from anywear.board.record.data_folder import Subject, save
from anywear.board.record.samples import SampleStream
from anywear.recordings import load
from anywear.recordings.recording import Emg
from anywear.support.errors import AnywearError
from anywear_device import paths
from tests import boards
from tests.command_line import anywear, in_process
from tests.paths import FIXTURES

FIXTURE = FIXTURES / "untethered-1.awr"
ANN = Subject("ann", "walking")


def record(board, folder, seconds):
    said = []
    with Repl(board.port) as repl:
        guided.record_activity(SampleStream(repl), folder, ANN, seconds, 0, said.append)
    return said[0]


@pytest.mark.parametrize("chip", ["lsm6dsox", "lis3dh"])
def test_record_train_flash_stream_for_a_new_users_own_classes(tmp_path, chip):
    data, model = tmp_path / "data", tmp_path / "mine.model"
    own = [r for r in boards.wrist_recordings() if r.person == "p1"]
    classes = {"stirring": own[0], "lifting, slowly": own[1]}
    with boards.blank_board(chip=chip, speed=100) as board:
        port = ("--port", board.port)
        for label, movement in classes.items():
            board.replay(movement)
            done = anywear(
                "record", data, "--person", "ann", "--label", label, "--seconds", 20, *port
            )
            assert "none lost" in done.stdout
        assert not in_process("train", data, "-o", model).returncode
        assert not in_process("flash", "--model", model, *port).returncode
        board.replay(own[1].rows(slice(1200, None)))  # a part that was not recorded
        lines = in_process("stream", "--json", "--count", 3, "--restart", *port).stdout.splitlines()
    assert [json.loads(line)["label"] for line in lines] == ["lifting, slowly"] * 3
    assert load_model(model).axes == (3 if chip == "lis3dh" else 6)


def test_a_stall_loses_no_sample(tmp_path):
    truth = boards.swaying()
    with boards.flashed_board(truth, "lsm9ds1") as board:
        board.inject("stall", 0.3, at=2)
        assert "none lost" in record(board, tmp_path, 6)
    (got,) = load(tmp_path)
    assert (got.person, set(got.labels), len(got)) == ("ann", {"walking"}, 357)
    assert np.abs(got.accel - truth.at(got.time).accel).max() < 0.1


@pytest.mark.parametrize(("fault", "seconds"), [("noise", 1), ("unplug", 2)])
def test_what_was_lost_is_counted_and_the_rest_keeps_its_time(tmp_path, fault, seconds):
    truth = boards.swaying()
    with boards.flashed_board(truth) as board:
        board.inject(fault, seconds, at=3)
        said = record(board, tmp_path, 10)
    rows = np.loadtxt(tmp_path / "ann/walking.csv", delimiter=",", skiprows=1, usecols=range(4))
    lost = int(said.split("; ")[1].split()[0])
    assert lost > 10 and len(rows) + lost == pytest.approx(520, abs=3)
    assert np.abs(rows[:, 1:] - truth.at(rows[:, 0]).accel).mean() < 0.15


def test_a_pulled_cable_keeps_what_arrived(tmp_path):
    with boards.flashed_board(speed=20) as board:
        board.inject("cable", 1000, at=6)
        with pytest.raises(AnywearError, match="Lost the connection"):
            record(board, tmp_path, 60)
    assert load(tmp_path)[0].duration == pytest.approx(6, abs=0.5)


def test_ctrl_c_keeps_what_arrived(tmp_path):
    with boards.flashed_board(speed=3) as board:
        options = ["--person", "ann", "--label", "x", "--seconds", "9999", "--port", board.port]
        command = [sys.executable, "-m", "anywear", "record", tmp_path, *options]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as running:
            said = []
            while "samples" not in (line := running.stderr.readline()) and line:
                said.append(line.strip())
            running.send_signal(signal.SIGINT)
            assert running.wait(boards.PATIENCE_SECONDS) == 0
    assert said[-4:-1] == ["3", "2", "1"]
    assert len(load(tmp_path)[0]) >= int(line.split()[1])


def test_gestures_are_prompted_for_and_trimmed(tmp_path):
    time = np.arange(275) / 50  # as long as one prompt: countdown, rest and 4 s
    angle = np.sin(np.pi * np.clip(time - 2.5, 0, 1)) ** 2
    wave = boards.turning(time, Rotation.from_rotvec(np.outer(angle, [1, 0, 0])))
    with boards.flashed_board(wave) as board:
        options = ["--person", "ann", "--label", "wave", "--countdown", 1, "--port", board.port]
        anywear("record", tmp_path, "--gestures", "--repetitions", 3, *options)
        board.replay(boards.lying_still())
        still = anywear("record", tmp_path, "--gestures", *options, expect_failure=True)
    assert [r.duration for r in load(tmp_path)] == pytest.approx([2.1] * 3, abs=0.3)
    assert "Nothing moved, 3 times" in still.stderr


def test_a_chip_that_cannot_learn_gestures_says_so_before_they_are_performed(tmp_path):
    with boards.flashed_board(boards.lying_still(), "adxl345") as board:
        options = ["--person", "ann", "--label", "wave", "--countdown", 0, "--port", board.port]
        said = anywear("record", tmp_path, "--gestures", *options, expect_failure=True).stderr
    assert said.index("has no gyroscope") < said.index("hold still")


def test_emg_is_recorded_beside_the_motion(tmp_path):
    time = np.arange(2000) / 200
    muscles = Emg(time, np.column_stack([2048 + 900 * np.sin(7 * time), 2048 + 500 * np.cos(time)]))
    with boards.flashed_board(replace(boards.swaying(10), emg=muscles), speed=50) as board:
        options = ["--person", "ann", "--label", "x", "--countdown", 0, "--seconds", 4]
        done = anywear(
            "record", tmp_path, *options, "--emg", "--emg-pins", "26,27", "--port", board.port
        )
    (got,) = load(tmp_path)
    assert "none lost" in done.stdout and len(got.emg.time) == pytest.approx(800, abs=25)
    for channel, replayed in zip(got.emg.values.T, muscles.values.T, strict=True):
        assert np.corrcoef(channel, np.interp(got.emg.time, time, replayed))[0, 1] > 0.97


def run_job(board):
    with Listener(board.port) as listener:
        board.speed = boards.FAST
        board.press_reset()
        outcomes = (m.fields for m in listener if m.kind == "recording")
        return next(outcome for outcome in outcomes if outcome in ("done", "full"))


def test_an_untethered_recording_is_collected_once(tmp_path):
    truth = boards.swaying()
    with boards.blank_board(truth, "icm20948", speed=1) as board:
        with Repl(board.port) as repl:
            untethered.arm(repl, prepare(repl, None, None), ANN, 10, countdown=200)
        board.power_cycle()  # from the cable to a battery
        assert run_job(board) == "done"
        done = anywear("record", tmp_path, "--collect", "--port", board.port)
        again = anywear("record", tmp_path, "--collect", "--port", board.port, expect_failure=True)
    (got,) = load(tmp_path)
    assert "none lost" in done.stdout and "no recordings" in again.stderr
    assert got.duration == pytest.approx(10, abs=0.2)
    assert np.abs(got.mag - truth.at(got.time).mag).mean() < 1


def test_a_full_flash_stops_cleanly(tmp_path, capsys):
    with boards.flashed_board(speed=2) as board:
        with Repl(board.port) as repl:
            room = prepare(repl, None, None).free_bytes - 64 * 1024
            repl.run(
                f"with open('big', 'wb') as f:\n for _ in range({room >> 10}): f.write(bytes(1024))"
            )
            untethered.arm(repl, prepare(repl, None, None), ANN, 3600, countdown=200)
        assert "holds only about" in capsys.readouterr().err
        assert run_job(board) == "full"
        with Repl(board.port) as repl:
            untethered.collect(repl, tmp_path, print)
        assert not boards.files_on(board, paths.RECORDINGS)
        assert boards.listen(board, 0).results
    assert "none lost" in capsys.readouterr().out
    assert 20 < load(tmp_path)[0].duration < 100


def test_a_file_of_version_1_still_reads():
    subject, take, is_whole = untethered.parse(FIXTURE.read_bytes())
    assert (subject, take.lost, is_whole) == (ANN, 0, True)
    assert take.seconds == pytest.approx(5, abs=0.1)
    assert np.linalg.norm(take.recording().accel, axis=1) == pytest.approx(9.81, abs=0.1)


@given(st.integers(0, 10**6), st.booleans())
def test_damage_to_an_untethered_file_costs_one_block(at, is_cut):
    content = bytearray(FIXTURE.read_bytes())
    whole, at = len(untethered.parse(bytes(content))[1]), at % len(content)
    content[at] ^= 0xFF
    try:
        _, take, is_whole = untethered.parse(bytes(content[: at + 1] if is_cut else content))
    except ValueError:
        assert at < 100  # in the header
    else:
        assert not is_whole and (is_cut or len(take) >= whole - 100)


def test_no_recording_is_overwritten_and_any_label_is_kept(tmp_path):
    subjects = [Subject("ann", "../a.b", position) for position in ("", "", "wrist", "ankle")]
    saved = [save(tmp_path, subject, boards.lying_still(1)) for subject in subjects]
    assert [path.name for path in saved] == [
        "___a_b.csv", "___a_b.2.csv", "___a_b.3.@wrist.csv", "___a_b.4.@ankle.csv",
    ]  # fmt: skip
    assert {label for r in load(tmp_path) for label in r.labels} == {"../a.b"}


@pytest.mark.parametrize(("person", "label"), [("../up", "x"), ("", "x"), ("ann", "a\nb")])
def test_unusable_names_are_refused(person, label):
    with pytest.raises(AnywearError, match=r"--person|--label"):
        Subject(person, label)
