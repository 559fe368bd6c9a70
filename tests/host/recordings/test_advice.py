"""Each message that names an option is followed, and leads to the right result."""

import ast
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import anywear.recordings
from anywear.cli.options.reading import _OPTIONS
from anywear.recordings import load
from tests.command_line import in_process
from tests.exports import G, assert_same, lines, motion, read, save, stamps
from tests.host.recordings.test_people import described, folder
from tests.host.recordings.test_spellings import coded

M = motion()
T, A, W, ROW = M.time, M.accel, M.gyro, np.arange(len(M))
A_G, W_DEG, WHO = A / G, np.degrees(W), np.where(ROW < 150, "ann", "bo")
ACCEL, BOTH = "t,accX,accY,accZ", "t,accX,accY,accZ,gyrX,gyrY,gyrZ"
GRAVITY = A * G / np.linalg.norm(A, axis=1, keepdims=True)
AS_SAID = None  # the message has the value; elsewhere only the user can know it

# By some words of the message: the file, the option that it names, and that option's value.
FILES = {
    "has no time column": (lines("ax,ay,az", A), "--rate", "50"),
    "never advances": (lines(ACCEL, 0 * T + 1, A), "--rate", "50"),
    "counts the rows": (lines("packet,ax,ay,az", ROW, A), "--rate", "50"),
    "states 50 and 200 Hz": (["Acc: 50 Hz, Gyro: 200 Hz", *lines(BOTH[2:], A, W)], "--rate", "50"),
    "apart, outside the limits": (lines("t (s),ax,ay,az", ROW * 20, A), "--time-unit", "ms"),
    "acceleration is in g, but": (lines("t,x (g),y (g),z (g)", T, A), "--accel-unit", AS_SAID),
    "acceleration is in mg, but": (
        lines("t,x (mg),y (mg),z (mg)", T, np.rint(A_G * 16384)),
        "--accel-unit",
        AS_SAID,
    ),
    "unit of acceleration is unclear": (lines(ACCEL, T, A_G * 333), "--accel-unit", AS_SAID),
    "gravity measures 0.": (lines(ACCEL, T, A_G / 2), "--accel-unit", AS_SAID),
    "about 2 g": (lines("t,x (mg),y (mg),z (mg)", T, A_G * 2000), "--accel-unit", AS_SAID),
    "about 0.5 g": (lines("time,ax,ay,az,gx,gy,gz", T, A / 2, W), "--accel-unit", AS_SAID),
    "zero 2048": (lines(ACCEL, T, np.rint(2048 + A_G * 410)), "--accel-zero", AS_SAID),
    "zero 32768": (lines("time,ax,ay,az", T, np.rint(32768 + A_G * 6553)), "--accel-zero", AS_SAID),
    "zero 1.65": (lines("t,x (V),y (V),z (V)", T, 1.65 + A_G * 0.33), "--accel-zero", AS_SAID),
    "angular rate is in rad/s, but": (
        lines(BOTH + " (rad/s)", T, A, W_DEG),
        "--gyro-unit",
        AS_SAID,
    ),
    "angular rate is in °/s, but": (lines(BOTH + " (dps)", T, A, W), "--gyro-unit", AS_SAID),
    "range is unknown": (
        lines(BOTH, T, np.rint(A_G * 16384), np.rint(W_DEG * 131)),
        "--gyro-unit",
        "131/dps",
    ),
    "unit of angular rate is unclear": (lines(BOTH, T, A, W_DEG * 1000), "--gyro-unit", "mdeg/s"),
    "throughout": (lines("t,ax,ay,az,gx (dps),gy,gz", T, A, W_DEG + 250), "--gyro-zero", "250"),
    "about 8 times": (lines(BOTH + " (dps)", T, A, W_DEG * 8), "--gyro-unit", AS_SAID),
    "about 0.25 times": (lines(BOTH + " (dps)", T, A, W_DEG / 4), "--gyro-unit", AS_SAID),
    "the Earth's is": (
        lines("t,ax,ay,az,magX,magY,magZ", T, A, M.mag * 120),
        "--mag-unit",
        "120/uT",
    ),
    "negates acceleration": (
        lines("time,seconds_elapsed,accX,accY,accZ,gravX,gravY,gravZ", T, T, GRAVITY - A, -GRAVITY),
        "--accel-sign",
        AS_SAID,
    ),
    "no acceleration is among": (
        lines("t,u (g),v (g),w (g)", T, A_G),
        "--columns",
        "time,ax,ay,az",
    ),
    'among its columns "t, u': (
        [f'{{"t":{t},"u":{x},"v":{y},"w":{z}}}' for t, (x, y, z) in zip(T, A, strict=True)],
        "--columns",
        "time,ax,ay,az",
    ),
    "has no header": (lines("", T, ROW % 7, A), "--columns", "time,-,ax,ay,az"),
    "are no gyroscope's": (lines("", T, A, M.mag), "--columns", "time,ax,ay,az,mx,my,mz"),
    "gravity was removed": (lines("", T, W, A), "--columns", "time,gx,gy,gz,ax,ay,az"),
    "there is no az": (lines("t,ax,ay,up", T, A), "--columns", "up=az"),
    "but its rows have": (lines("ax,ay,az", T, A), "--columns", "time,ax,ay,az"),
    "separated differently": (
        lines("t (s) left ax fore ay up az", T, A, separator=" "),
        "--columns",
        "time,ax,ay,az",
    ),
    "seem to be no acceleration": (lines("t,w,x,y,z", T, ROW, A), "--columns", "time,-,ax,ay,az"),
    "cannot be read": (
        lines("time,t,ax,ay,az,gx,gy,gz", T, T, A, W[:, :2], ["off"] * len(T)),
        "--columns",
        "time,-,ax,ay,az",
    ),
    "is not read as a gyroscope": (
        lines("t,ax,ay,az,gyro_a,gyro_b,gyro_c", T, A, W),
        "--columns",
        "time,ax,ay,az,gx,gy,gz",
    ),
    "tell sensors apart": (coded("Sensor Type", (0, 1)), "--sensor-codes", "0=acc,1=gyro"),
    '"ch" seems': (coded("ch", "ab"), "--sensor-codes", "a=acc,b=gyro"),
    '"id" seems': (
        lines("t,id,x,y,z", T, 0 * ROW, A_G) + lines("", T, 0 * ROW + 1, W),
        "--sensor-codes",
        "0=acc,1=gyro",
    ),
    '"type" seems': (["t,type,ax,ay,az", *coded("", (0, 1))[1:]], "--sensor-codes", "0=acc,1=gyro"),
    '"flag" seems': (coded("flag", (100, 200)), "--sensor-codes", "100=acc,200=gyro"),
    "take turns between 2": (
        ["t,of,ax,ay,az", *coded("", ("acc", "gyr"))[1:]],
        "--columns",
        AS_SAID,
    ),
    "take turns between 3": (["t,of,ax,ay,az", *coded("", "AGM")[1:]], "--columns", AS_SAID),
    'columns "t, v x': (
        [
            json.dumps(
                {
                    name: [{"t": t, "v": list(v)} for t, v in zip(T, values, strict=True)]
                    for name, values in (("acc", A), ("gyro", W))
                }
            )
        ],
        "--columns",
        "time,ax,ay,az",
    ),
    "zero 338": (
        lines("t,x (mg),y (mg),z (mg)", T, np.rint(338 + A_G * 100)),
        "--accel-zero",
        AS_SAID,
    ),
    "zero 512": (lines(ACCEL, T, np.rint(512 + A_G * 102.3)), "--accel-zero", AS_SAID),
    '"sensor" seems': (coded("sensor", (7, 3, 9)), "--sensor-codes", "7=acc,3=gyro,9=mag"),
}


def advised(said, words, option):
    """The value that follows the option, in the line that has those words."""
    (line,) = [line for line in said.splitlines() if words in line]
    assert option in line
    return shlex.split(line[line.index(option) :].replace('"', "").replace("'s", ""))[1].rstrip(
        ".,;"
    )


@pytest.mark.parametrize("words", FILES)
def test_advice_on_a_file(words, tmp_path):
    text, option, value = FILES[words]
    path, out = save(tmp_path / "a.csv", text), tmp_path / "out.csv"
    said = in_process("convert", path).stderr
    assert any(words in line and option in line for line in said.splitlines()), said
    done = in_process("convert", path, "-o", out, option, value or advised(said, words, option))
    assert not done.returncode and "Warning" not in done.stderr, done.stderr
    found = read(out)
    np.testing.assert_allclose(found.time, T, atol=1e-6)
    np.testing.assert_allclose(found.accel, A, rtol=0.03, atol=0.06)  # a scale taken from gravity
    if found.gyro is not None or "gyro" in f"{option}{value}" or "gx" in f"{value}":
        np.testing.assert_allclose(found.gyro, W, atol=1e-3)
    if found.mag is not None or "mag" in f"{option}{value}":
        np.testing.assert_allclose(found.mag, M.mag, atol=1e-3)


def test_a_sensor_that_only_lay_askew(tmp_path):
    accel = np.rint(np.random.default_rng(0).normal(577, 3, (300, 3)))
    path = save(tmp_path / "a.csv", lines(ACCEL, T, accel))
    assert "give 0 there, and its --accel-unit" in in_process("convert", path).stderr
    np.testing.assert_allclose(read(path, accel_zero=(0,), accel_unit="mg").accel, accel * G / 1000)


def test_gravity_that_only_seemed_removed(tmp_path):
    accel = (
        np.c_[np.sin(3 * T), 0.1 * np.sin(T), np.cos(3 * T)] * (1.4 + 0.3 * np.sin(9 * T))[:, None]
    )
    path = save(tmp_path / "a.csv", lines(ACCEL, T, accel))
    assert "If it does hold gravity, give its --accel-unit" in in_process("convert", path).stderr
    np.testing.assert_allclose(read(path, accel_unit="g").accel, accel * G)


@pytest.mark.parametrize(("value", "first"), [(0, 0), (-2, 0), (0, 20)])
def test_a_dead_axis_that_hides_gravity(value, first, tmp_path):
    accel = A_G.copy()
    accel[first:, (axis := np.abs(A.mean(axis=0)).argmax())] = value
    path = save(tmp_path / "a.csv", lines(ACCEL, T, accel * 16384))
    assert re.search(
        f"dead axis.* a{'xyz'[axis]}.*--accel-unit", in_process("convert", path).stderr
    )
    np.testing.assert_allclose(read(path, accel_unit="16384/g").accel, accel * G)


def test_a_vibration_may_look_like_turns_and_a_shaking_hand_does_not(tmp_path):
    accel = A + np.outer(np.sin(np.pi / 2 * ROW + 1), [30, 0, 0])
    path = save(tmp_path / "a.csv", lines("time,ax,ay,az", T, accel))
    assert "vibrates, give its --accel-unit" in in_process("convert", path).stderr
    np.testing.assert_allclose(read(path, accel_unit="m/s2").accel, accel)
    np.testing.assert_allclose(
        read(save(path, lines("time,ax,ay,az", ROW / 20, accel))).accel, accel
    )


def test_a_date_that_reads_two_ways(tmp_path):
    days = np.where(ROW < 150, "01/02/2024 ", "04/02/2024 ")
    path = save(tmp_path / "a.csv", lines(ACCEL, np.char.add(days, stamps(T, "%X.{ms}")), A))
    order = advised(in_process("convert", path).stderr, "two ways", "--date-order")
    assert f"{read(path, date_order=order).started:%d %B}" == "01 February"


def test_a_code_page(tmp_path):
    path = save(tmp_path / "a.csv", lines(ACCEL + ",label", T, A, ["махи"] * len(T)), "cp1251")
    choices = dict(re.findall(r'--encoding (\w+) \("(.*?)"\)', in_process("convert", path).stderr))
    assert len(choices) > 1 and "махи" in choices.values()
    assert all(read(path, encoding=page).labels[0] == text for page, text in choices.items())


def test_people_in_a_column_that_we_do_not_know(tmp_path):
    path = save(tmp_path / "a.csv", lines("Who was it,t,ax,ay,az", WHO, T % 3, A))
    columns = advised(in_process("convert", path).stderr, "tells people apart", "--columns")
    in_process("convert", path, "-o", tmp_path / "data", "--columns", columns)
    ann, bo = load(tmp_path / "data")
    assert (ann.person, bo.person) == ("ann", "bo")
    assert_same(bo, M.rows(slice(150, None)), "accel")


@pytest.mark.parametrize(
    ("names", "words", "option", "expected"),
    [
        ("a/flex1, a/flex2, a/poke", "different labels", "--layout", "a:flex a:flex a:poke"),
        ("a_flex, a_poke, b_flex, b_poke", "names", "--layout", "a:flex a:poke b:flex b:poke"),
        ("flex/a, flex/b, poke/c", "share no label", "--layout", "data:flex data:flex data:poke"),
        ("a/1_flex, a/2_flex, a/3_poke", "different labels", "--layout", "a:flex a:flex a:poke"),
        (
            "a/flex, a/flex - Copy, a/poke_v2",
            "different labels",
            "--layout",
            "a:flex a:flex a:poke",
        ),
        ("annWalk, boRun, cyWalk", "names", "--layout", "ann:Walk bo:Run cy:Walk"),
        ("a_sit_1, a_run_1, b_sit_1, b_run_1", "names", "--layout", "a:run a:sit b:run b:sit"),
        ("flex/s1, flex/s2, poke/s1", "as labels", "--layout", "s1:flex s1:poke s2:flex"),
        ("sit/a, sit/b, run/a", "people's", "--layout", "a:run a:sit b:sit"),
        ("a/flex, b/flex", "2 recordings", "--person", "a:flex"),
        ("a/flex.@hip, a/flex.@arm", "2 recordings", "--position", "a:flex@arm"),
    ],
)
def test_advice_on_a_folder(names, words, option, expected, tmp_path):
    data, out = folder(tmp_path, names), tmp_path / "out"
    said = in_process("inspect" if option == "--layout" else "convert", data).stderr
    out.mkdir()
    in_process("convert", data, "-o", out, option, advised(said, words, option).strip("(,"))
    assert described(load(out)) == expected


def test_going_on_without_a_file(tmp_path):
    data = folder(tmp_path, "a/flex, b/flex")
    save(bad := data / "b" / "poke.csv", lines("ax,ay,az", A))
    assert "give --skip-unusable" in in_process("convert", data, "-o", tmp_path / "out").stderr
    assert str(bad) in in_process("convert", data, "-o", tmp_path / "out", "--skip-unusable").stderr
    assert described(load(tmp_path / "out")) == "a:flex b:flex"
    assert not in_process("inspect", bad, data / "a", "--skip-unusable").returncode
    assert in_process("inspect", bad, "--skip-unusable").returncode


def test_every_option_that_a_message_names_exists_and_is_followed_here():
    trees = (
        ast.parse(p.read_text("utf-8"))
        for p in Path(anywear.recordings.__file__).parent.rglob("*.py")
    )
    texts = (
        node.value for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)
    )
    named = {option for text in texts for option in re.findall(r"--[a-z][a-z-]+", str(text))}
    named -= {
        "--each",
        "--json",
        "--force",
        "--label",
        "--label-file",
        "--mirror",
    }  # no remedies here
    assert named <= {flag for flag, _ in _OPTIONS.values()}
    assert not [option for option in named if option not in Path(__file__).read_text("utf-8")]
