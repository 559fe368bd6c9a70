"""Data folders, labels, and the native format."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear.recordings import ReadOptions, load, write_native
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import Emg
from anywear.support.errors import AnywearError
from tests.exports import assert_same, lines, motion, noted, read, save, stamps
from tests.public_data import ROOT

M = motion()
PLAIN = lines("time,ax,ay,az", M.time, M.accel)
FIXTURE = ROOT / "tests" / "fixtures" / "recording-1.csv"


def described(recordings):
    return [(r.person, *dict.fromkeys(r.labels), r.position) for r in recordings]


def test_a_data_folder_gives_people_labels_and_positions(tmp_path):
    data = tmp_path / "data"
    for name in ("ann/walk.csv", "ann/walk.2.@wrist.csv", "p10/monday/sit.csv", "p2/.hidden.csv"):
        save(data / name, PLAIN)
    save(
        data / "ann/walk.skeleton.csv",
        lines("time,left_hip_x,left_hip_y,left_hip_z", M.time, M.mag),
    )
    save(data / "p2/any.csv", lines("time,ax,ay,az,label", M.time, M.accel, ["", "jump"] * 150))
    for name in ("p2/run_acc.csv", "p2/hop/Accelerometer.csv"):
        save(data / name, lines("time,x,y,z", M.time, M.accel))
        save(data / name.replace("acc", "gyro").replace("Accelerometer", "Gyroscope"),
             lines("time,x,y,z", M.time, M.gyro))  # fmt: skip
    shutil.make_archive(data / "p2/skip.1", "zip", data / "p2/hop")
    save(data / "people.csv", ["name,age", "ann,31"])
    expected = [
        ("ann", "walk", "wrist"), ("ann", "walk", ""), ("p2", "", "jump", ""), ("p2", "run", ""),
        ("p2", "hop", ""), ("p2", "skip", ""), ("p10", "sit", ""),
    ]  # fmt: skip
    packed = [
        shutil.make_archive(tmp_path / "all", kind, tmp_path, "data") for kind in ("zip", "gztar")
    ]
    for path in (data, *packed):
        found = load(path)
        assert described(found) == expected
        assert [r.gyro is not None for r in found] == [False] * 3 + [True] * 3 + [False]
        assert found[0].source.startswith(str(path)) and noted(found[0], "people.csv")
    assert described(load(data, ReadOptions(people=("ann",), positions=("wrist",)))) == expected[:1]


def test_one_person_is_still_a_person(tmp_path):
    save(tmp_path / "ann/walk.csv", PLAIN)
    assert [load(path)[0].person for path in (tmp_path, tmp_path / "ann")] == ["ann", "ann"]


def test_an_unusable_recording_in_a_folder_is_not_passed_over(tmp_path):
    save(tmp_path / "ann/walk.csv", PLAIN)
    save(tmp_path / "ann/run.csv", lines("ax,ay,az", M.accel))
    with pytest.raises(AnywearError, match=r"run\.csv: .*--rate"):
        load(tmp_path)


def test_units_worn_together_keep_one_clock(tmp_path):
    for position, late in (("wrist", 0), ("ankle", 0.5)):
        save(
            tmp_path / f"ann/walk.@{position}.csv",
            lines("time,ax,ay,az", stamps(M.time + late), M.accel),
        )
    assert [(r.take, r.time[0]) for r in load(tmp_path)] == [("walk", 0.5), ("walk", 0)]


def test_spellings_of_a_label_are_merged_and_lookalikes_pointed_out(tmp_path):
    names = [
        "a/walk",
        "b/walk ",
        "c/Walk",
        "d/walking",
        "e/stairs up",
        "f/stairs_up",
        "g/1",
        "h/-1",
    ]
    for name in names:
        save(tmp_path / f"{name}.csv", PLAIN)
    found = load(tmp_path)
    assert [r.labels[0] for r in found] == [*["walk"] * 3, "walking", *["stairs up"] * 2, "1", "-1"]
    assert noted(found[2], "merged") and noted(found[3], "look alike")


@pytest.mark.parametrize(
    "spans",
    [
        ["start,end,label", "0,3,walk", "3,6,run"],
        ["Activity;Start (ms);Duration (ms)", "walk;0;3000", "run;3000;3000"],
        ["0,000000\t3,000000\twalk", "3,000000\t6,000000\trun"],
        ["from,to,label", "10:59:58,11:00:01,walk", "11:00:01,11:00:04,run"],
        ["start,end,label", "2024-03-05 10:59:58,2024-03-05 11:00:01,walk",
         "2024-03-05 11:00:01,2024-03-05 11:00:04,run"],
        ["file,start,end,label", "a.csv,0,3,walk", "b.csv,0,6,sit", "a.csv,3,6,run"],
    ],
)  # fmt: skip
def test_labels_from_a_side_file(spans, tmp_path):
    path = save(tmp_path / "a.csv", lines("time,ax,ay,az", stamps(M.time), M.accel))
    side = save(tmp_path / "a.labels.csv", spans)
    assert list(read(path).labels) == list(read(tmp_path).labels) == list(M.labels)
    assert list(read(path, label_file=side.rename(tmp_path / "x")).labels) == list(M.labels)


@pytest.mark.parametrize(
    ("span", "message"),
    [("500,600,walk", "but the recording"), ("0,3000,walk", "start_ms"), ("3,1,walk", "before it")],
)
def test_spans_that_do_not_fit_are_refused(span, message, tmp_path):
    save(tmp_path / "a.labels.csv", ["start,end,label", span])
    with pytest.raises(AnywearError, match=message):
        load(save(tmp_path / "a.csv", PLAIN))


@pytest.mark.parametrize(("label", "encoding"), [("ходьба пешком", "cp1251"), ("été", "cp1252")])
def test_labels_in_a_code_page(label, encoding, tmp_path):
    text = lines("time,ax,ay,az,label", M.time, M.accel, [label] * len(M))
    found = read(save(tmp_path / "a.csv", text, encoding))
    assert found.labels[0] == label and noted(found, "--encoding")


def test_a_stray_quotation_mark_swallows_no_rows(tmp_path):
    labels = ["walk"] * len(M)
    labels[100], labels[200] = '"walk', 'walk"'
    assert len(
        read(save(tmp_path / "a.csv", lines("time,ax,ay,az,label", M.time, M.accel, labels)))
    ) == len(M)


@pytest.mark.parametrize("cut", [1, 2, 3, 4, 12])
def test_a_last_line_cut_short_is_left_out(cut, tmp_path):
    for text in (
        lines("time,ax,ay,az,label", M.time, M.accel, M.labels),
        lines("time,ax,ay,az", M.time, *([f"{v:.4f}" for v in axis] for axis in M.accel.T)),
    ):
        (tmp_path / "a.csv").write_text("\n".join(text)[:-cut])
        assert_same(found := read(tmp_path / "a.csv"), M.rows(slice(-1)), "accel")
        assert noted(found, "cut short")


@given(st.text("ab =+-@'\",;\né走", min_size=1).filter(lambda text: text == text.strip()))
def test_any_label_survives_the_native_format(tmp_path_factory, label):
    path = tmp_path_factory.mktemp("label") / "a.csv"
    write_native(recording := replace(M, labels=constant_labels(label, len(M))), path)
    assert_same(read(path), recording, labels=True)


@pytest.mark.parametrize("channels", [1, 12])
def test_muscle_signals_keep_their_own_rate(channels, tmp_path):
    time = np.arange(-20, 1200) / 200 + 0.001
    emg = Emg(time, np.random.default_rng(0).integers(-128, 128, (len(time), channels)) * 1.0)
    write_native(replace(M, emg=emg), tmp_path / "a.csv")
    assert_same(found := read(tmp_path / "a.csv"), M, labels=True)
    np.testing.assert_allclose(found.emg.time, emg.time)
    np.testing.assert_array_equal(found.emg.values, emg.values)
    assert not found.notes


def test_the_first_version_of_the_format_is_still_read_and_written(tmp_path):
    found = read(FIXTURE)
    assert list(found.time) == [12.5, 12.52, 12.54, 12.56]
    assert list(found.labels) == ["walk", "walk", "", "=sit"]
    assert [*found.accel[0], *found.gyro[0], *found.mag[0]] == [
        0.1,
        -0.2,
        9.8,
        0.01,
        0,
        -0.5,
        20,
        0,
        -44,
    ]
    assert found.emg.values.tolist() == [[3, -4], [5, 6], [-7, 8]]
    write_native(found, tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_text() == FIXTURE.read_text()


def test_a_sensors_name_does_not_hide_the_person_or_the_label(tmp_path):
    save(tmp_path / "ann/compass.csv", PLAIN)
    save(tmp_path / "bob/imu.csv", lines("t,x,y,z,activity", M.time, M.accel, M.labels))
    save(
        tmp_path / "cy/hop 2024-03-05 10-59-58/Accelerometer.csv", lines("t,x,y,z", M.time, M.accel)
    )
    assert described(load(tmp_path)) == [
        ("ann", "compass", ""),
        ("bob", "walk", "run", ""),
        ("cy", "hop", ""),
    ]


def test_one_side_file_serves_a_folder_only_if_it_names_the_files(tmp_path):
    for name in ("a", "b_with_labels"):
        save(tmp_path / f"{name}.csv", PLAIN)
    save(tmp_path / "labels.csv", ["start,end,label", "0,6,sit"])
    assert [(r.labels[0], noted(r, "is not used")) for r in load(tmp_path)] == [
        ("a", True),
        ("b_with_labels", True),
    ]
    save(tmp_path / "labels.csv", ["file,start,end,label", "a,0,6,sit"])
    assert [r.labels[0] for r in load(tmp_path)] == ["sit", "b_with_labels"]
