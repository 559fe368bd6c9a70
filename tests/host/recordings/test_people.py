"""Who is who in a data folder, and what may be learned from it."""

import json
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from anywear.recordings import ReadOptions, load, write_native
from anywear.recordings.checks.folder import check_folder
from anywear.recordings.findings import by_file
from anywear.recordings.reading.loading import survey
from anywear.support.errors import AnywearError
from tests.command_line import in_process
from tests.exports import G, lines, motion, noted, read, save


@cache
def own(seed):
    return replace(motion(seconds=4, seed=seed), gyro=None, mag=None, labels=None)


def folder(root, names):
    for seed, name in enumerate(names.split(",")):
        write_native(own(seed), root / "data" / f"{name.strip()}.csv")
    return root / "data"


def described(recordings):
    """`person:label@position` for each, sorted; `data` is the folder's own name."""
    return " ".join(
        sorted(f"{r.person}:{r.labels[0]}{r.position and '@'}{r.position}" for r in recordings)
    )


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Sitting/P01, Sitting/P02, Jogging/P01", "p1:Jogging p1:Sitting p2:Sitting"),
        ("flex/user_1, flex/user_2, poke/user_1", "user1:flex user1:poke user2:flex"),
        ("walk/001, walk/002, stairs_up/001", "data:stairs_up data:walk data:walk"),
        ("walking/walk1, running/morning", "data:running data:walking"),
        ("ann/walk/1, ann/run/1, bo/walk/1", "ann:run ann:walk bo:walk"),
        ("walk/sub1/a, walk/sub2/a, run/sub1/a", "sub1:run sub1:walk sub2:walk"),
        (
            "walk-Participant 3, stairs_up-Participant 12",
            "participant12:stairs_up participant3:walk",
        ),
        ("P1_flex, P1_poke.2, P2_flex.@wrist", "p1:flex p1:poke p2:flex@wrist"),
        ("ann/ann_flex, bo/flex_bo", "ann:flex bo:flex"),
        ("train/flex, test/flex, val/flex", "data:flex data:flex data:flex"),
        ("Training Set/ann/flex, Test Set/bo/flex, Test Set/ann/flex", "ann:flex ann:flex bo:flex"),
        ("train/walk/1, train/run/1, test/walk/1", "data:run data:walk data:walk"),
        ("session1/flex, session_2/flex", "data:flex data:flex"),
        ("Monday/flex, Tuesday/flex", "data:flex data:flex"),
        ("raw/flex, processed/flex", "data:flex data:flex"),
        ("phone/flex, watch/flex", "data:flex@phone data:flex@watch"),
        ("left/flex, right/flex", "data:flex@left data:flex@right"),
        ("2024-03-05/flex, 2024-03-06/flex", "data:flex data:flex"),
        (
            "wrist/ann/flex, ankle/ann/flex, ankle/bo/flex",
            "ann:flex@ankle ann:flex@wrist bo:flex@ankle",
        ),
        # These are just what they seem.
        ("ann/p1, ann/p2, bo/p1", "ann:p1 ann:p2 bo:p1"),
        ("val/walk, walker/walk, stan/walk", "stan:walk val:walk walker:walk"),
        ("ann/day1/sit, ann/day2/sit, bo/day1/sit", "ann:sit ann:sit bo:sit"),
    ],
)
def test_names_that_are_clear_are_believed(names, expected, tmp_path):
    found = load(folder(tmp_path, names))
    assert described(found) == expected
    assert len({(r.person, r.take, r.position) for r in found}) == len(found)


@pytest.mark.parametrize(
    ("names", "layout", "expected"),
    [
        ("flex/ann, poke/bo.@wrist", "label/person", "ann:flex bo:poke@wrist"),
        ("flex/a, more/poke/b", "label/take", "data:flex data:poke"),
        ("ann_stairs_up, S_02-sit.3", "person_label", "S_02:sit ann:stairs_up"),
        ("stairs_up_ann_1, sit_bo (2)", "label_person_take", "ann:stairs_up bo:sit"),
        ("a/sign1, a/sign_trial2, a/hop", "person/label_take", "a:hop a:sign a:sign"),
        ("ann/hip_sit", "person/position_label", "ann:sit@hip"),
        ("walk/a, run/a", "person/label", "run:a walk:a"),
    ],
)
def test_a_layout_says_what_the_names_are(names, layout, expected, tmp_path):
    assert described(load(folder(tmp_path, names), ReadOptions(layout=layout))) == expected


def test_a_name_that_does_not_fit_the_layout_is_refused(tmp_path):
    with pytest.raises(AnywearError, match=r"sit\.csv: .*does not fit"):
        load(folder(tmp_path, "ann_walk, sit"), ReadOptions(layout="person_label"))


@pytest.mark.parametrize(
    ("names", "said"),
    [
        ("a/flex_1, a/flex_2, a/poke_1", "flex.1.csv"),
        ("a/flex, a/flex (2), a/poke", "flex.1.csv"),
        ("a/flex-take1, a/flex-take2, a/poke", "flex.1.csv"),
        ("ann_flex, ann_poke, bo_flex, bo_poke", "--layout person_label"),
        ("walk-S01, walk-S02, sit-S01, sit-S02", "--layout label_person"),
        ("flex/a, flex/b, poke/c, poke/d", "--layout label/take"),
        ("flex/rec1, flex/rec2, poke/rec1, poke/rec2", "--layout label/take"),
        ("flex/01, flex/02, poke/01, poke/02", "--layout label/take"),
        ("a/sign1, a/sign2, b/sign1, b/sign2", None),
        ("swipe_left, swipe_right, flick_left, flick_right", None),
    ],
)
def test_names_that_are_doubtful_are_pointed_out(names, said, tmp_path):
    told = in_process("inspect", folder(tmp_path, names)).stderr
    assert said in told if said else not told


@pytest.mark.parametrize("path", ["{doing}/{who}", "{who}/{doing}"])
def test_the_movement_shows_folders_that_are_classes_whatever_their_names(path, tmp_path):
    for seed, (who, (doing, vigour)) in enumerate(
        product("abc", {"lento": 0.3, "forte": 2}.items())
    ):
        take = replace(motion(seed=seed, vigour=vigour), labels=None)
        write_native(take, tmp_path / f"{path.format(who=who, doing=doing)}.csv")
    said = in_process("inspect", tmp_path).stderr
    assert ("--layout label/person" in said) == path.startswith("{doing}")
    if "--layout" in said:
        assert {r.person for r in load(tmp_path, ReadOptions(layout="label/person"))} == set("abc")


def test_folders_that_are_given_one_by_one_are_no_people_either(tmp_path):
    data = folder(tmp_path, "training/flex, testing/flex")
    found = check_folder(load(data / "training") + load(data / "testing"))
    assert {r.person for r in found.recordings} == {""} and "no people" in found.findings[0].message


@pytest.mark.parametrize(
    ("names", "people"),
    [
        ("p1 P01 p2", 2),
        ("ann_day1 ann_day2 bo_day1", 2),
        ("Ann ann_left ann-2024-03-05", 1),
        ("ann ann2 bo user user2", 4),
        ("p_1 p_2 p_12", 3),
        ("s1.1 s11", 2),
    ],
)
def test_one_person_in_several_folders_is_one(names, people, tmp_path):
    data = folder(tmp_path, ",".join(f"{name}/flex" for name in names.split()))
    found = check_folder(load(data)).recordings
    assert len({r.person for r in found}) == people
    assert len({(r.person, r.take) for r in found}) == len(found)


@pytest.mark.parametrize("column", ["Patient ID", "wearer", "subj"])
def test_a_column_gives_the_people_of_one_folders_files(column, tmp_path):
    for number in range(2):
        r = own(number)
        save(
            tmp_path / f"{number}.csv",
            lines(f"{column},t,ax,ay,az", [f"n{number}"] * len(r), r.time, r.accel),
        )
    assert [r.person for r in load(tmp_path)] == ["n0", "n1"]


def in_g(r, path):
    save(path, lines("millis,x,y,z", 5000 + r.time * 1000, (r.accel / G).round(3)))


COPIES = {
    "renamed": write_native,
    "trimmed": lambda r, path: write_native(r.rows(slice(37, 150)), path),
    "rounded": lambda r, path: write_native(replace(r, accel=r.accel.round(2)), path),
    "in another unit": in_g,
    "overlapping": lambda r, path: write_native(
        replace(r, accel=np.vstack([r.accel[100:], own(9).accel[:100]])), path
    ),
}


@pytest.mark.parametrize("way", COPIES)
def test_the_same_samples_are_never_two_peoples(way, tmp_path):
    data = folder(tmp_path, "ann/flex, ann/poke, bo/flex")
    COPIES[way](own(0), copy := data / "cy" / "flex.7.csv")
    found = check_folder(load(data))
    assert described(found.recordings) == "ann:flex ann:poke bo:flex"
    (finding,) = by_file(found.findings)[str(copy)]
    assert finding.level == "unusable" and str(data / "ann" / "flex.csv") in finding.message


def test_still_sensors_that_lie_alike_are_no_copies():
    rng = np.random.default_rng(0)
    still = [np.rint(rng.normal([0, 0, 64], 0.2, (3000, 3))) * G / 64 for _ in range(20)]
    recordings = [replace(own(0), time=np.arange(3000) / 50, accel=accel) for accel in still]
    assert not check_folder(recordings).findings


def test_the_same_samples_under_two_labels_are_pointed_out(tmp_path):
    write_native(own(0), folder(tmp_path, "ann/flex") / "ann" / "poke.csv")
    assert "one of the two is wrong" in in_process("inspect", tmp_path / "data").stderr


@pytest.mark.parametrize(
    "dead", [replace(own(0), accel=own(0).accel * 0 + [0, 0, G]), own(0).rows(slice(0, None, 25))]
)
def test_nothing_is_learned_from_an_unusable_recording(dead, tmp_path):
    write_native(dead, path := folder(tmp_path, "ann/flex, ann/poke") / "bo" / "flex.csv")
    found = check_folder(load(tmp_path / "data"))
    assert described(found.recordings) == "ann:flex ann:poke"
    assert [finding.source for finding in found.findings] == [str(path)]


def test_every_file_that_is_not_read_is_named(tmp_path):
    data = folder(tmp_path, "ann/flex, bo/flex")
    for name in ("ann/poke.mat", "bo/poke.h5", "bo/broken.zip", "README.md", "mine.model"):
        save(data / name, ["?"])
    save(data / "bo/nod.csv", lines("ax,ay,az", own(5).accel))
    levels = {name: [f.level for f in own] for name, own in by_file(survey(data).findings).items()}
    assert levels == {
        str(data / "ann/poke.mat"): ["note"], str(data / "bo/poke.h5"): ["note"],
        str(data / "bo/broken.zip"): ["unusable"], str(data / "bo/nod.csv"): ["unusable"],
    }  # fmt: skip
    refused, skipped = (
        in_process("inspect", data, "--json", *o) for o in ([], ["--skip-unusable"])
    )
    assert (
        refused.returncode and "--skip-unusable" in refused.stderr and "nod.csv" in refused.stderr
    )
    assert all(name in skipped.stderr for name in levels)
    facts = json.loads(skipped.stdout)
    assert len(facts["recordings"]) == 2 and {f["source"] for f in facts["findings"]} == set(levels)


def test_an_empty_folder_can_be_surveyed(tmp_path):
    assert (survey(tmp_path).recordings, survey(tmp_path).findings) == ([], [])


def test_a_link_out_of_the_folder_can_be_refused(tmp_path):
    write_native(own(3), tmp_path / "outside" / "poke.csv")
    data = folder(tmp_path, "ann/flex")
    (data / "bo").symlink_to(tmp_path / "outside")
    (data / "ann" / "nod.csv").symlink_to(tmp_path / "outside" / "poke.csv")
    assert len(load(data)) == 3
    found = survey(data, ReadOptions(stay_inside=True))
    assert (
        len(found.recordings) == 1 and ["link" in f.message for f in found.findings] == [True] * 2
    )


def test_a_thin_label_is_noted(tmp_path):
    write_native(own(7).rows(slice(25)), folder(tmp_path, "a/flex, a/poke") / "a" / "nod.csv")
    (finding,) = check_folder(load(tmp_path / "data")).findings
    assert finding.kind == "thin" and '"nod"' in finding.message


def test_marks_win_over_the_label_column(tmp_path):
    r = motion(seconds=4)
    write_native(replace(r, time=r.time + 100), path := tmp_path / "a.csv")
    save(tmp_path / "a.labels.csv", ["start,end,corrected", "0,1,'=hop", "1,2,", '3,9,"a, b"'])
    found = read(path)
    assert [(label, rows) for label, rows in found.spans()] == [
        ("=hop", slice(0, 50)), ("a, b", slice(150, 200)),
    ]  # fmt: skip
    assert not noted(found, "passed over") and list(read(tmp_path).labels) == list(found.labels)
    save(tmp_path / "a.labels.csv", ["start,end,corrected"])
    assert set(read(path).labels) == {""}
    given = save(tmp_path / "other.txt", ["100,104,sit"])
    assert set(read(path, label_file=given).labels) == {"sit"}
