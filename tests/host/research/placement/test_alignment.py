import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from anywear.chain.field import rotated
from anywear.model.prediction import predict
from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recordings import load
from anywear.research.placement import Mounting, align, load_mounting, match_pairs
from anywear.research.placement.mounting import degrees_of
from anywear.support.errors import AnywearError
from anywear_tools.accuracy.placement import mirrored, without_gyro
from tests.boards import blank_board, files_on
from tests.command_line import anywear
from tests.filming import MOUNTING, filmed, real_wearings, write_pairs
from tests.paths import FIXTURES

FIXTURE = FIXTURES / "mounting-1.json"
TURN = Rotation.from_euler("xyz", [130, 20, -65], degrees=True)


def error(mounting, truth):
    return degrees_of(mounting.matrix @ truth.as_matrix().T)


@settings(max_examples=10)
@given(st.integers(0, 1000), st.floats(-3, 3))
def test_any_mounting_is_recovered_whichever_way_the_wearer_faces(seed, facing):
    truth = Rotation.random(None, seed)
    pair = filmed("left_upper_arm", truth, seed=seed, facing=facing)
    assert error(align(match_pairs([pair]), "left_upper_arm"), truth) < 4


@pytest.mark.parametrize("change", [mirrored, without_gyro])
def test_a_mirrored_camera_or_no_gyroscope_will_do(change):
    assert (
        error(align(match_pairs([change(filmed("right_thigh", seconds=20), None)])), MOUNTING) < 6
    )


@pytest.mark.parametrize("angles", [(0, 0), (90, 30), (200, -140)])
def test_the_searches_find_yaw_and_roll(angles):
    truth = Rotation.from_euler("YZ", angles, degrees=True)
    matches = match_pairs([filmed("right_thigh", truth, seconds=30)])
    assert error(align(matches, method="search"), truth) < 10


def test_a_rotation_of_other_real_trials_is_recovered():
    for wearing in real_wearings("s5"):
        before, after = wearing.trials("1"), wearing.trials("3").turned(TURN)
        now, then = (align(each.matches, wearing.segment) for each in (after, before))
        assert degrees_of(now.onto(then) @ TURN.as_matrix()) < 10


def test_a_raw_axes_model_works_again():
    _, wearing = real_wearings("s5")
    before, after = wearing.trials("12"), wearing.trials("34")
    recipe = Recipe(method="raw", classifier="lda", window_seconds=2, jobs=1)
    model = train([pair.recording for pair in before.pairs], recipe, validate=False)

    def accuracy(wearing):
        recordings = [pair.recording for pair in wearing.pairs]
        return np.mean(
            [p.label == r.labels[0] for r in recordings for p in predict(model, r, False)]
        )

    turned = after.turned(TURN)
    back = align(turned.matches, wearing.segment).onto(align(before.matches, wearing.segment))
    assert accuracy(turned) < accuracy(after) - 0.3
    assert accuracy(turned.turned(Rotation.from_matrix(back))) > accuracy(after) - 0.05


def test_what_cannot_be_aligned_is_refused():
    still = match_pairs([filmed("left_thigh", reach=0.005)])
    with pytest.raises(AnywearError, match="cannot decide"):
        align(still)
    with pytest.raises(AnywearError, match="never saw the left_thigh turn"):
        align(still, "left_thigh")
    with pytest.raises(AnywearError, match="need a gyroscope"):
        align(match_pairs([without_gyro(filmed("left_thigh"), None)]), "left_thigh", "search")
    with pytest.raises(AnywearError, match="same segment"):
        load_mounting(FIXTURE).onto(Mounting("left_thigh", np.eye(3), 1, 0))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": "other"}, "no mounting"),
        ({"version": 2}, "Upgrade"),
        ({"segment": "tail"}, "damaged"),
        ({"sensor_to_segment": np.diag([1, 1, -1]).tolist()}, "damaged"),
        ({"sensor_to_segment": [[float("nan")] * 3] * 3}, "damaged"),
        ({"sensor_to_segment": "identity"}, "damaged"),
    ],
)
def test_a_damaged_mounting_is_refused(tmp_path, change, words):
    (tmp_path / "m.json").write_text(json.dumps(json.loads(FIXTURE.read_text()) | change))
    with pytest.raises(AnywearError, match=words):
        load_mounting(tmp_path / "m.json")


def test_saving_replaces_a_mounting_and_nothing_else(tmp_path):
    mounting = load_mounting(FIXTURE)
    assert error(mounting, MOUNTING) < 0.01
    for _ in range(2):
        mounting.save(tmp_path / "m.json")
    (tmp_path / "walk.csv").write_text("time,ax,ay,az\n")
    with pytest.raises(AnywearError, match="already exists"):
        mounting.save(tmp_path / "walk.csv")


def test_the_command_turns_recordings_and_stores_the_rotation(tmp_path):
    pair = filmed("right_forearm", seconds=20)
    folder = write_pairs([replace(pair, recording=rotated(pair.recording, TURN))], tmp_path / "now")
    turning = ("--reference", FIXTURE, "--apply", folder / "take0.csv", "--into", tmp_path / "out")
    with blank_board(speed=20) as board:
        done = anywear("align", folder, *turning, "-o", tmp_path / "m.json", "--port", board.port)
        assert files_on(board, "anywear_data/calibration.bin")
    assert done.stdout.splitlines()[0] == "right_forearm"
    assert np.abs(load(tmp_path / "out/take0.csv")[0].gyro - pair.recording.gyro).max() < 0.2
    again = anywear("align", tmp_path / "m.json", *turning, expect_failure=True)
    assert "already exists" in again.stderr
