from array import array
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear.board import flash, store_mounting
from anywear.board.calibrate import fitting
from anywear.board.calibrate.calibration import mag_table
from anywear.board.link.repl import Repl
from anywear.model import Model
from anywear.support.errors import AnywearError
from anywear_core import tables, units
from anywear_device import paths
from tests import boards
from tests.command_line import anywear

GYRO_BIAS = np.array([0.06, -0.04, 0.1])
SOFT_IRON = np.array([[1.15, 0.05, 0], [0.05, 0.9, -0.04], [0, -0.04, 1]])
SOFT_IRON /= np.linalg.det(SOFT_IRON) ** (1 / 3)
QUARTER_TURN = np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
LAST_SAMPLE = "(lambda: list(tracker.sampler.samples[:9]))"


def flawed(true):
    return replace(
        true,
        accel=true.accel * [1.04, 0.97, 1.02] + [0.5, -0.3, 0.7],
        gyro=true.gyro + GYRO_BIAS,
        mag=true.mag @ QUARTER_TURN @ SOFT_IRON + [35, -60, 20],
    )


def calibration_dance():
    """Still, then on each side, then tumbling."""
    sides = [[0, 0, 0], [0, 0, 0], [90, 0, 0], [180, 0, 0], [-90, 0, 0], [0, 90, 0], [0, -90, 5]]
    held = np.repeat(np.radians(sides), 150, axis=0)
    tumble = Rotation.from_euler("xyz", np.outer(np.arange(2000) / 50, [1.3, 0.47, 0.83]))
    rotations = Rotation.concatenate([Rotation.from_rotvec(held), tumble])
    dance = boards.turning(np.arange(len(rotations)) / 50, rotations)
    return replace(dance, gyro=dance.gyro.clip(-3, 3))


def running_tracker(repl, seconds):
    repl.run("from anywear_device.tracker import Tracker; tracker = Tracker()")
    repl.run(f"while tracker.wait().end_ms < {seconds * 1000}: pass")
    return np.array(repl.call(LAST_SAMPLE))


def test_a_flawed_sensor_reads_true_after_calibration_and_a_redeploy():
    truth = boards.swaying()
    with boards.blank_board(flawed(calibration_dance()), speed=100) as board:
        said = anywear("calibrate", "--port", board.port).stdout
        flash(boards.wrist_model(), board.port)
        board.replay(flawed(truth))
        got = boards.take_samples(board, 5)[0].recording()
    expected = truth.at(got.time)
    assert "now turned to match" in said
    assert np.abs(got.accel - expected.accel).max() < 0.06
    assert np.abs((got.gyro - expected.gyro).mean(axis=0)).max() < 0.003
    assert np.abs(got.mag - expected.mag).mean() < 1


def test_a_board_that_only_lies_still_gets_its_gyroscope_calibrated():
    with boards.flashed_board(flawed(boards.lying_still()), "mpu6050", speed=100) as board:
        done = anywear("calibrate", "--port", board.port)
        assert "bias 0.06" in done.stdout and "--only accel" in done.stderr
        board.replay(boards.swaying())
        before = boards.files_on(board, paths.CALIBRATION)
        moving = anywear("calibrate", "--only", "gyro", "--port", board.port, expect_failure=True)
        assert "never lay still" in moving.stderr
        assert before and boards.files_on(board, paths.CALIBRATION) == before


def test_the_gyroscopes_bias_is_tracked_at_rest_and_not_in_motion():
    with boards.flashed_board(flawed(boards.lying_still())) as board, Repl(board.port) as repl:
        assert np.abs(running_tracker(repl, 15)[3:6]).max() <= 3
    with boards.flashed_board(boards.swaying()) as board, Repl(board.port) as repl:
        running_tracker(repl, 30)
        assert "bias=0,0,0" in repl.call("tracker.sampler.status")


def test_an_uncalibrated_or_disturbed_magnetometer_is_left_out(capsys):
    six = boards.wrist_model()
    nine = Model.assemble(six.tables, six.recognisers, 9, "compass")
    still = boards.lying_still(30)
    near_a_magnet = replace(still, mag=still.mag + np.outer(still.time > 8, [90, 0, 0]))
    table = mag_table(np.zeros(3), np.eye(3), np.linalg.norm(boards.FIELD))
    with boards.flashed_board(near_a_magnet, "mpu9250", speed=50) as board:
        flash(nine, board.port)
        assert "six axes" in capsys.readouterr().err
        with Repl(board.port) as repl:
            assert not running_tracker(repl, 5)[6:].any()
        boards.put(board, {paths.CALIBRATION: tables.pack({"chip": b"mpu9250", "mag": table})})
        with Repl(board.port) as repl:
            field = running_tracker(repl, 5)[6:] / units.MAG_PER_UT
            assert field == pytest.approx(boards.FIELD, abs=0.5)
        with Repl(board.port) as repl:
            assert not running_tracker(repl, 10)[6:].any()
        assert boards.listen(board, 15).warned("magnetometer is disturbed")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (tables.pack({"chip": b"mpu6050", "gyro": array("i", [99] * 3)}), "another chip"),
        (b"?", "damaged"),
    ],
    ids=["foreign", "damaged"],
)
def test_an_unusable_calibration_is_reported_and_ignored(content, words):
    with boards.flashed_board(speed=50) as board:
        boards.put(board, {paths.CALIBRATION: content})
        assert boards.listen(board, 5).warned(words)


def test_a_stored_mounting_turns_what_the_model_sees():
    rotation = Rotation.from_rotvec([0.4, -1.1, 0.7]).as_matrix()
    with boards.flashed_board(boards.lying_still(), speed=50) as board:
        for matrix, expected in ((rotation, rotation @ boards.GRAVITY), (None, boards.GRAVITY)):
            store_mounting(board.port, matrix)
            with Repl(board.port) as repl:
                accel = running_tracker(repl, 0)[:3] / units.ACCEL_PER_MS2
            assert accel == pytest.approx(expected, abs=0.03)
    with pytest.raises(AnywearError, match="rotation matrix"):
        store_mounting(None, -np.eye(3))


def test_a_field_seen_in_one_plane_or_not_at_all_is_no_calibration():
    angles = np.linspace(0, 2 * np.pi, 200)
    noise = np.random.default_rng(0).normal(0, 0.5, (200, 3))
    circle = 40 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]) + noise
    assert fitting.field_coverage(circle) <= 16
    assert fitting.field_coverage(noise) == 0
    assert fitting.fit_field(30 * noise) is None
