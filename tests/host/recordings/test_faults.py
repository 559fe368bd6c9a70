"""Real and realistic files that were once misread, each with its right result."""

import json
import re

import numpy as np
import pytest

from anywear.model import load_model
from anywear.recordings import ReadOptions, load
from anywear.recordings.checks.folder import check_folder
from tests.command_line import in_process
from tests.public_data import reference

# Samples, seconds from first to last, Hz, median |a| and mean |ω|. `...` is not checked.
WALK, WALK_ACCEL = (600, 11.98, 50, 9.81, 1.633), (600, 11.98, 50, 9.81, None)
QUIET = None
# By file: options, figures, and what is said on stderr.
CONVERTED = {
    "columns/st_backhand.txt": ("", (1000, 10.31, 96.9, 11.47, 4.608), QUIET),
    "columns/lsb_and_mdps.txt": ("", WALK, QUIET),
    "columns/comma_header_space_rows.txt": ("", WALK, QUIET),
    "scale/adxl335_counts.csv": ("--accel-zero 512", WALK_ACCEL, QUIET),
    "scale/adxl335_5v.csv": ("--accel-zero 338", WALK_ACCEL, QUIET),
    "scale/chest_12_bit.csv": ("--rate 52 --accel-zero 2048", (1560, 29.98, 52, 9.81, None), QUIET),
    "scale/unsigned_counts.csv": ("", WALK_ACCEL, "lost sign"),
    "scale/twice_gravity.csv": ("", (600, ..., 50, 19.61, 1.633), "about 2 g.*--accel-unit"),
    "scale/half_g.csv": ("", (600, ..., 50, 4.9, None), r"about 0\.5 g.*--accel-unit"),
    "scale/double_g_no_unit.csv": ("", (600, ..., 50, 19.61, None), "about 2 g.*--accel-unit"),
    "scale/fall.1.json": ("", (62, 0.98, 62.5, 10.62, None), QUIET),
    "dead/frozen.csv": ("", (600, 11.98, 50, ..., ...), "both sensors repeat one value throughout"),
    "dead/gyro_zero.csv": ("", WALK_ACCEL, "gyroscope is all zeros"),
    "dead/ax_zero.csv": ("", (600, 11.98, 50, 7.96, 1.633), "ax never changes"),
    "dead/gz_stuck.csv": ("", (600, 11.98, 50, 9.81, 4.67), "gz never changes"),
    "dead/freezes_halfway.csv": ("", (375, 14.96, 25, 9.83, 1.399), "freezes at 15 s"),
    "dead/zeros_at_end.csv": ("", (500, 19.96, 25, 9.82, 1.399), "zeros.*250 rows"),
    "dead/actigraph_idle.csv": ("", (1800, 89.97, 30, 9.83, None), "at 30 s until 60 s"),
    "dead/lost_decimal_point.csv": ("", (599, *WALK[1:]), "1 row left out"),
    "rate/kilohertz.txt": ("", (3000, 3, 1000, 10.02, 1.614), QUIET),
    "rate/two_rates.txt": ("", WALK, QUIET),
    "rate/xio_packets.csv": ("--rate 256", (2048, 8, 256, 9.77, 1.261), QUIET),
    "rate/samples_per_second.txt": ("", WALK, QUIET),
    "rate/interval_ms.txt": ("", WALK, QUIET),
    "rate/yost.txt": ("", (1000, 9.09, 109.9, 9.75, 0.354), QUIET),
    "text/gbk_labels.csv": ("", WALK, QUIET),
    "text/cp1251_labels.csv": ("", WALK, QUIET),
    "text/stray_headerless.csv": ("", (599, *WALK[1:]), QUIET),
    "text/stray_label.csv": ("", WALK, QUIET),
    "text/units_in_cells.csv": ("", WALK, QUIET),
    "formats/movesense.json": ("", (832, 7.99, 104, 9.84, 1.558), QUIET),
    "formats/geneactiv.bin": ("", (5031, 58.68, 85.7, 9.88, None), QUIET),
    "formats/phyphox.xlsx": ("", WALK, QUIET),
    "formats/phyphox.xls": ("", WALK, QUIET),
    "formats/walk.4k2j9.cbor": ("", (625, 9.98, 62.5, 9.85, None), QUIET),
    "formats/ax3.cwa": ("", (17_400, 175.98, 98.9, 9.39, None), QUIET),
    "formats/ax6.cwa": ("", (11_320, 114.29, 99, 9.87, 1.004), QUIET),
    "formats/actigraph.gt3x": ("", (4860, 80.98, 60, 9.86, None), QUIET),
    "formats/witmotion_sd.txt": ("", WALK, QUIET),
    "formats/snake.npy": ("--rate 100", (400, 3.99, 100, 10.12, None), QUIET),
    "formats/gestures.parquet": ("", (7600, ..., 100, 9.97, None), QUIET),
}
LABELS = {
    "scale/fall.1.json": ["fall"],
    "text/gbk_labels.csv": ["跑步", "站立"],
    "text/cp1251_labels.csv": ["бег", "ходьба"],
    "text/stray_label.csv": ["walk", "run"],
    "formats/walk.4k2j9.cbor": ["walk"],
}
QUICK = "--classifier", "lda", "--budget", "3KB", "--window", "3"


def fault(name):
    return reference(f"faults/{name}")


def assert_figures(r, expected):
    spin = None if r.gyro is None else np.linalg.norm(r.gyro, axis=1).mean()
    found = len(r), np.ptp(r.time), r.rate, np.median(np.linalg.norm(r.accel, axis=1)), spin
    for one, right, slack in zip(found, expected, (0, 0.006, 0.1, 0.011, 0.005), strict=True):
        assert right is ... or one == (right and pytest.approx(right, abs=slack)), found


def seconds_by_label(recording):
    return {label: np.ptp(recording.time[rows]) for label, rows in recording.spans()}


@pytest.mark.parametrize("name", CONVERTED)
def test_convert(name, tmp_path):
    options, figures, said = CONVERTED[name]
    done = in_process("convert", fault(name), "-o", tmp_path / "out.csv", *options.split())
    (found,) = load(tmp_path / "out.csv")
    assert_figures(found, figures)
    assert re.search(said, done.stderr) if said else "Warning" not in done.stderr
    assert list(dict.fromkeys(found.labels)) == LABELS.get(name, list(dict.fromkeys(found.labels)))
    if said and "sign" not in said:
        assert re.search(said, in_process("inspect", fault(name)).stderr)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("scale/adxl335_counts.csv", "", "near one positive value.*--accel-zero 512"),
        ("scale/adxl335_5v.csv", "", "near one positive value.*--accel-zero 338"),
        ("scale/adxl335_5v.csv", "--accel-unit 68/g", "--accel-zero 338"),
        ("scale/chest_12_bit.csv", "--rate 52", "near one positive value.*--accel-zero 2048"),
        ("dead/all_zero.csv", "", "every value is zero.*gave nothing"),
        ("formats/snake.npy", "", "--rate"),
    ],
)
def test_refusal(name, options, message):
    done = in_process("convert", fault(name), *options.split())
    assert done.returncode and re.search(message, done.stderr) and not done.stdout


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("adxl335_counts", {"accel_zero": (512,)}),
        ("adxl335_5v", {"accel_zero": (338,)}),
        ("unsigned_counts", {}),
        ("twice_gravity", {"accel_unit": "19.613/g"}),
        ("half_g", {"accel_unit": "0.5/g"}),
    ],
)
def test_a_mended_scale_gives_the_walks_own_axes(name, options):
    (found,) = load(fault(f"scale/{name}.csv"), ReadOptions(**options))
    np.testing.assert_allclose(found.accel.mean(axis=0), [5.25, 3.06, 7.23], atol=0.02)
    assert np.linalg.norm(found.accel, axis=1).std() == pytest.approx(1.06, abs=0.01)


def test_gravity_lies_along_the_chests_y():
    (found,) = load(fault("scale/chest_12_bit.csv"), ReadOptions(rate=52, accel_zero=(2048,)))
    np.testing.assert_allclose(found.accel.mean(axis=0), [0, 9.8, 0], atol=0.6)


def test_sensor_codes():
    first, second = load(fault("columns/sensor_codes.csv"))
    assert_figures(first, (300, 14.95, 20, 9.87, 1.569))
    assert_figures(second, (300, 14.95, 20, 9.82, 1.485))
    assert first.position != second.position


@pytest.mark.parametrize("columns", [(), ("person", "label", "time", "ax", "ay", "az")])
def test_wisdm(columns):
    found = load(fault("columns/wisdm_raw.txt"), ReadOptions(columns=columns))
    assert [r.person for r in found] == ["1", "2"]
    for r in found:
        assert seconds_by_label(r) == pytest.approx({"Walking": 14.95, "Jogging": 14.95})
        assert r.rate == pytest.approx(20) and r.accel.any(axis=1).all()
        assert 9.8 < np.median(np.linalg.norm(r.accel, axis=1)) < 9.9


def test_takes_in_a_column():
    found = load(fault("formats/gestures.parquet"))
    assert [np.ptp(r.time) for r in found] == pytest.approx([3.99] * 19)
    names, rows = np.unique(np.concatenate([r.labels for r in found]), return_counts=True)
    assert dict(zip(names, rows, strict=True)) == {
        "idle": 1600, "snake": 1600, "updown": 2000, "wave": 2400,
    }  # fmt: skip


def test_people_in_a_column():
    found = load(fault("people/one_file.csv"))
    assert [(r.person, set(r.labels)) for r in found] == [(p, {"walk", "run"}) for p in "123"]
    assert [np.ptp(r.time) for r in found] == pytest.approx([39.96] * 3)


def test_a_folder_of_two_formats():
    minutes = json.loads(in_process("inspect", fault("formats/mixed_folder"), "--json").stdout)
    assert minutes["minutes"] == {name: {"p1": pytest.approx(1 / 6)} for name in ("walk", "run")}


@pytest.mark.parametrize(
    ("name", "kept", "people", "labels", "said"),
    [
        ("dead/one_dead_recording", 5, 3, "run walk", r"p3.run\.csv: left out"),
        ("people/same_twice", 4, 2, "run walk", r"(?s)p3.run.*p2.run.*p3.walk.*p2.walk"),
        ("people/folder_per_class", 6, 3, "running walking", "taken for labels"),
        ("people/flat_folder", 6, 3, "run walk", "names give the people"),
        ("people/edge_impulse_export", 8, 0, "run walk", "not people"),
    ],
)
def test_a_folder(name, kept, people, labels, said, tmp_path):
    assert len(check_folder(load(fault(name))).recordings) == kept
    done = in_process("train", fault(name), "-o", tmp_path / "m.model", *QUICK)
    assert re.search(said, done.stderr) and re.search(
        said, in_process("inspect", fault(name)).stderr
    )
    assert sorted(load_model(tmp_path / "m.model").labels) == labels.split()
    assert re.findall(r"(\d+) people", done.stdout)[:1] == [str(people)] * bool(people)


def test_numbered_takes():
    said = in_process("inspect", folder := fault("people/numbered_takes")).stderr
    assert "walk.1.csv" in said and '"run (1)"' in said
    found = load(folder, ReadOptions(layout="person/label_take"))
    assert {r.labels[0] for r in found} == {"walk", "run", "Walking"}


def test_a_rate_too_low_to_learn_from(tmp_path):
    done = in_process("train", fault("rate/low_rate"), "-o", tmp_path / "m.model")
    assert done.returncode and re.search("Error.*only 2 Hz.*at least 5 Hz", done.stderr)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("axivity", (699, 6.91, 101, 9.6, None)),
        ("edge_impulse", (625, 9.98, 62.5, 13.35, None)),
        ("metawear", (411, 16.4, 25, 9.45, 0.315)),
        ("ngimu", (499, 9.98, 49.9, 9.81, 0.341)),
        ("phyphox", (313, 3.1, 100.8, 9.88, 1.659)),
        ("sensor_logger_ios", (699, 6.95, 100.4, 10.06, 1.21)),
        ("xsens_mt", (695, 13.88, 50, 9.75, 0.967)),
    ],
)
def test_real_exports_raise_no_alarm(name, figures):
    (found,) = load(reference(f"exports/{name}"))
    assert_figures(found, figures)
    assert not found.findings
