"""Without a gyroscope, the built-in model hands over to its twin, and says so."""

import json
from dataclasses import replace

import numpy as np
import pytest

from anywear import AnywearError, load_model, predict
from anywear.model import BUILT_IN_PATH
from anywear.model.following import count
from anywear.support import feedback
from tests import boards, exercises
from tests.command_line import anywear


@pytest.fixture(scope="module")
def without_gyro():
    return replace(exercises.of("p1")[0], gyro=None)


def test_the_python_api_chooses_and_says_so_once(without_gyro):
    model, twin, said = load_model(), load_model(accel_only=True), []
    with feedback.warning_through(said.append):
        predict(model, exercises.of("p1")[0])
        assert not said
        assert predict(model, without_gyro) == predict(twin, without_gyro) != []
        assert count(model, without_gyro) == count(twin, without_gyro)
    assert ["accelerometer alone" in each for each in said] == [True]


def test_a_model_that_was_named_is_never_swapped(without_gyro):
    with pytest.raises(AnywearError, match="no gyroscope"):
        predict(load_model(BUILT_IN_PATH), without_gyro)
    with pytest.raises(AnywearError, match="needs a gyroscope"):
        load_model(BUILT_IN_PATH, accel_only=True)


def test_predict_chooses_for_each_file(tmp_path):
    recording = exercises.of("p1")[0]
    columns = np.column_stack([recording.time, recording.accel, recording.gyro])
    six, three = tmp_path / "six.csv", tmp_path / "three.csv"
    np.savetxt(six, columns, "%.4f", ",", header="time,ax,ay,az,gx,gy,gz", comments="")
    np.savetxt(three, columns[:, :4], "%.4f", ",", header="time,ax,ay,az", comments="")
    chosen, asked = anywear("predict", six, three), anywear("predict", "--accel-only", six)
    assert "accelerometer alone" in chosen.stderr
    assert "accelerometer alone" not in asked.stderr
    assert chosen.stdout.endswith(asked.stdout.partition("\n")[2].replace("six.csv", "three.csv"))
    assert chosen.stdout.count("six.csv") == chosen.stdout.count("three.csv") > 0


@pytest.mark.parametrize(("chip", "options"), [("adxl345", []), ("lsm6dsox", ["--accel-only"])])
def test_flash_installs_the_twin_and_says_so(chip, options):
    with boards.blank_board(chip=chip, speed=200, idle_speed=20) as board:
        done = anywear("flash", "--port", board.port, *options)
        streamed = anywear("stream", "--port", board.port, "--json", "--count", 1)
    assert "built-in model for the accelerometer alone" in done.stdout
    assert json.loads(streamed.stdout)["label"] in load_model(accel_only=True).labels
