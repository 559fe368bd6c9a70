import json
from dataclasses import replace

import numpy as np
import pytest

from anywear.recordings import ReadOptions
from anywear.research.placement import Pair, cascade, locate, match_pairs, read_pairs
from anywear.research.placement.skeleton import COLUMNS, JOINTS, SEGMENTS, Skeleton, read_skeleton
from anywear.support.errors import AnywearError
from anywear_tools.accuracy import placement as changes
from tests.command_line import anywear
from tests.filming import filmed, real_wearings, write_pairs


def located(*pairs, **options):
    return locate(match_pairs(pairs, **options))


def with_joints(pair, joints):
    return replace(pair, skeleton=Skeleton(pair.skeleton.time, joints))


def without(pair, *names):
    joints = pair.skeleton.joints.copy()
    joints[:, [JOINTS.index(name) for name in names]] = np.nan
    return with_joints(pair, joints)


def test_every_real_wearing_is_located():
    wearings = real_wearings()
    assert len(wearings) >= 12
    for wearing in wearings:
        shortened = wearing.trials("1") if "arm" in wearing.segment else wearing
        assert locate(shortened.matches).segment == wearing.segment, wearing.person


@pytest.mark.parametrize("change", ["delayed", "occluded", "mirrored", "hip_centred"])
def test_real_wearings_are_located_under_a_poorer_camera(change):
    rng = np.random.default_rng(1)
    for wearing in real_wearings("s5"):
        pairs = wearing.trials("2" if "arm" in wearing.segment else "1234").pairs
        found = located(*(getattr(changes, change)(pair, rng) for pair in pairs))
        assert found.segment == wearing.segment


def test_a_real_left_handed_wearer_is_located():
    for wearing in real_wearings("s5"):
        pairs = []
        for pair in wearing.trials("2" if "arm" in wearing.segment else "1234").pairs:
            flip, recording = np.array([-1, 1, 1]), pair.recording
            recording = replace(
                recording, accel=recording.accel * flip, gyro=recording.gyro * -flip
            )
            joints = np.roll(pair.skeleton.joints, len(JOINTS) // 2, axis=1) * flip
            pairs.append(with_joints(replace(pair, recording=recording), joints))
        found = located(*pairs)
        assert (found.segment, found.is_mirrored) == (
            wearing.segment.replace("right", "left"),
            False,
        )


def test_sitting_down_cannot_tell_one_thigh_from_the_other():
    _, thigh = real_wearings("s5")
    found = located(*(p for p in thigh.pairs if p.recording.take.startswith(("a24", "a25"))))
    assert found.segment is None
    assert set(found.candidates) == {"left_thigh", "right_thigh"}


@pytest.mark.parametrize("segment", SEGMENTS)
def test_each_segment_is_found_with_and_without_a_gyroscope(segment):
    pair = filmed(segment, seed=SEGMENTS.index(segment), seconds=15)
    assert located(pair).segment == segment
    assert located(changes.without_gyro(pair, None)).segment == segment


@pytest.mark.parametrize("delay", [-0.4, 2.3, 1.7e9])
def test_the_delay_is_found(delay):
    pair = filmed("left_thigh", seconds=20, delay=delay)
    late = Skeleton(pair.skeleton.time[130:400], pair.skeleton.joints[130:400])
    (match,) = match_pairs([Pair(pair.recording, late)])
    assert match.delay(False, SEGMENTS.index("left_thigh")) - delay == pytest.approx(0, abs=0.05)
    assert locate([match]).segment == "left_thigh"


def test_a_bound_on_the_delay_is_kept():
    (match,) = match_pairs([filmed("left_thigh", delay=3)], max_delay=0.5)
    assert abs(match.delay(False, SEGMENTS.index("left_thigh"))) <= 0.52
    with pytest.raises(AnywearError, match="different times"):
        match_pairs([filmed("left_thigh", delay=500)], max_delay=0.5)


def test_a_gap_in_the_recording_does_no_harm():
    pair = filmed("right_upper_arm", seconds=15)
    kept = (pair.recording.time < 5) | (pair.recording.time > 8)
    assert located(replace(pair, recording=pair.recording.rows(kept))).segment == "right_upper_arm"


def test_other_limbs_may_be_out_of_sight():
    found = located(without(filmed("right_forearm"), "left_wrist", "left_knee", "right_knee"))
    assert found.segment == "right_forearm"
    assert len(found.unseen) == 5


@pytest.mark.parametrize(
    "pair",
    [
        lambda: filmed("right_forearm", reach=0.005),
        lambda: without(filmed("right_forearm"), "right_wrist"),
        lambda: without(filmed("right_forearm"), *JOINTS),
        lambda: Pair(filmed("left_thigh").recording, filmed("left_thigh", reach=0).skeleton),
        lambda: replace(p := filmed("left_thigh"), recording=p.recording.rows(slice(5))),
    ],
    ids=["still", "limb unseen", "nobody seen", "a bystander", "a moment"],
)
def test_too_little_to_go_on_is_said_so(pair):
    found = located(pair())
    assert found.segment is None
    assert found.doubt


def test_skeletons_of_other_takes_decide_nothing():
    for wearing in real_wearings("s5"):
        pairs = wearing.trials("1" if "arm" in wearing.segment else "1234").pairs
        others = (Pair(a.recording, b.skeleton) for a, b in zip(pairs, pairs[9:], strict=False))
        assert "No segment moves" in located(*others).doubt


def test_the_cascade_finds_a_real_thigh_and_skips_windows_with_lost_joints():
    _, thigh = real_wearings("s1")
    assert cascade(thigh.matches).segment == "right_thigh"
    blind = cascade(match_pairs([without(pair, "left_wrist") for pair in thigh.pairs[:4]]))
    assert blind.candidates == SEGMENTS


def test_the_command_prints_the_segment_first(tmp_path):
    folder = write_pairs(
        [without(filmed("left_lower_leg", delay=0.5), "right_wrist")], tmp_path / "a"
    )
    done = anywear("locate", folder)
    assert done.stdout.splitlines()[0] == "left_lower_leg"
    assert "right_forearm" in done.stderr
    (delay,) = json.loads(anywear("locate", folder, "--json").stdout)["delays"]
    assert delay == pytest.approx(0.5, abs=0.05)
    still = write_pairs([filmed("left_thigh", reach=0.005)], tmp_path / "b")
    assert anywear("locate", still).stdout.startswith("undecided\nThe motion seen cannot decide")


def test_folders_that_are_not_one_wearing_are_refused(tmp_path, dataset):
    for folder, words in ((tmp_path / "absent", "does not exist"), (tmp_path, "holds no pair")):
        with pytest.raises(AnywearError, match=words):
            read_pairs(folder)
    for name in "ab":
        write_pairs([filmed("left_thigh", seconds=1)], tmp_path / name)
    with pytest.raises(AnywearError, match="several folders"):
        read_pairs(tmp_path)
    with pytest.raises(AnywearError, match="several wearings"):
        read_pairs(dataset("utd_mhad"), ReadOptions(people=("s1",)))
    one = ReadOptions(people=("s1",), positions=("right_thigh",))
    assert len(read_pairs(dataset("utd_mhad"), one)) == 24


def skeleton_text(times=(0, 0.03, 0.06), scale=1):
    row = ",".join(
        str(scale * (1 + index // 3 * 0.2) * (-1 if index % 3 == 1 else 1))
        for index in range(len(COLUMNS))
    )
    return "\n".join([",".join(["time", *COLUMNS]), *(f"{time},{row}" for time in times)])


def test_a_skeleton_may_be_untidy(tmp_path):
    text = (
        skeleton_text((0.06, 0, 0.03, 0.03)).replace("\n0,1.0,", "\n0,,").replace(",1.2", ", 1.2")
    )
    (tmp_path / "s.csv").write_bytes(b"\xef\xbb\xbf" + text.upper().replace("\n", "\r\n").encode())
    skeleton = read_skeleton(tmp_path / "s.csv")
    assert skeleton.time.tolist() == [0, 0.03, 0.06]
    assert np.isnan(skeleton.joints).any(axis=2).nonzero() == ([0], [0])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a CSV"),
        ("time,ax\n0,1\n", "no skeleton"),
        (skeleton_text([0]), "fewer than two"),
        (skeleton_text([0, 33, 66]), "in seconds"),
        (skeleton_text(scale=1000), "in metres"),
        (skeleton_text(scale=-1), "y point up"),
        (skeleton_text().replace("0.03,1.0", "0.03,lost"), "line 3"),
    ],
)
def test_a_wrong_skeleton_is_refused(tmp_path, text, words):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(AnywearError, match=words):
        read_skeleton(tmp_path / "s.csv")
