"""The check that every recording passes: what it catches, and what it leaves alone."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear.board.record.data_folder import Subject, save_checked
from anywear.recordings import ReadOptions, load, write_native
from anywear.recordings.checks.plausibility import checked
from anywear.recordings.recording import Recording
from anywear.recordings.sensors.counts import sign_range
from anywear.support.errors import AnywearError
from tests.command_line import in_process
from tests.exports import G, assert_same, lines, motion, noted, read, save

M = replace(motion(seconds=12), mag=None)
ROW, ALL = np.arange(len(M)), slice(None)


def changed(rows, accel=None, gyro=None, axes=ALL):
    """A value is put in those rows, and "held" repeats the row before them."""
    sensors = {"accel": M.accel.copy(), "gyro": M.gyro.copy()}
    for values, new in zip(sensors.values(), (accel, gyro), strict=True):
        if new is not None:
            values[rows, axes] = values[rows.start - 1, axes] if new == "held" else new
    return replace(M, **sensors)


def as_export(r, folder):
    """In g and °/s, which the reader has to infer in spite of the fault."""
    header = "millis,accX,accY,accZ,gyroX,gyroY,gyroZ"
    return save(folder / "a.txt", lines(header, r.time * 1000, r.accel / G, np.degrees(r.gyro)))


def as_native(r, folder):
    write_native(r, folder / "a.csv")
    return folder / "a.csv"


NO_ANSWER = -G / 16384  # a bus that nothing answers on reads -1
# The faulty recording, the rows that become a gap, and what is said.
GAPS = {
    "zeros first": (changed(slice(150), 0, 0), slice(150), "zeros at 0 s until 3 s"),
    "zeros mostly": (changed(slice(150, 500), 0, 0), slice(150, 500), "350 rows"),
    "zeros here and there": (
        changed(slice(5, None, 50), 0, 0),
        slice(5, None, 50),
        "9 more places",
    ),
    "zeros but for the gyroscope": (changed(slice(99, 130), 0), slice(99, 130), "zeros"),
    "no answer": (changed(slice(200, 400), NO_ANSWER, 0), slice(200, 400), "zeros"),
    "frozen and thawed": (
        changed(slice(200, 350), "held", "held"),
        slice(200, 350),
        "at 4 s until 7",
    ),
    "frozen briefly": (changed(slice(200, 240), "held", "held"), slice(200, 240), "freezes at 4 s"),
    "frozen early": (changed(slice(150, 600), "held", "held"), slice(150, 600), "freezes at 3 s"),
    "frozen accelerometer": (changed(slice(400, 600), "held"), slice(400, 600), "freezes at 8 s"),
    "frozen gyroscope": (
        changed(slice(400, 600), None, "held"),
        slice(400, 600),
        "gyroscope freezes",
    ),
    "lost point": (changed(slice(77, 78), 981, axes=2), slice(77, 78), "100 g at 1.54 s"),
    "lost point at the end": (changed(slice(599, 600), -5e5, axes=0), slice(599, 600), "1 row"),
    "lost points": (changed(slice(3, None, 40), 4321, axes=1), slice(3, None, 40), "15 rows"),
    "lost point in °/s": (changed(slice(9, 10), None, 23, axes=0), slice(9, 10), "1,318 °/s"),
    "garbage": (changed(slice(300, 302), 3e4, 3e4), slice(300, 302), "2 rows"),
}


@pytest.mark.parametrize("saved", [as_native, as_export])
@pytest.mark.parametrize("name", GAPS)
def test_what_is_no_signal_becomes_a_gap(name, saved, tmp_path):
    faulty, gone, said = GAPS[name]
    found = read(saved(faulty, tmp_path))
    assert_same(found, M.rows(np.delete(ROW, gone)), "accel gyro")
    (finding,) = found.findings
    assert finding.level == "repaired" and said in finding.message and noted(found, said)
    assert finding.spans[0][0] == pytest.approx(M.time[gone][0]) and finding.source == found.source


SAID = {
    "ay stuck": (changed(ALL, 19.6, axes=1), "ay never changes"),
    "az zero": (changed(ALL, 0, axes=2), "az never changes"),
    "gx zero": (changed(ALL, None, 0, axes=0), "gx never changes"),
    "gy sticks": (changed(slice(250, 600), None, -4.36, axes=1), "gy is stuck at 5.02 s until 12"),
    "one axis twice": (replace(M, accel=M.accel[:, [0, 1, 1]]), "ay and az are the same"),
    "frozen": (changed(slice(1, None), "held", "held"), "both sensors repeat"),
    "frozen at rest": (changed(ALL, [0, 0, G], 0), "both sensors repeat"),
    "frozen alone": (changed(slice(1, None), "held"), "the accelerometer repeats"),
    "a quarter": (replace(M, accel=M.accel / 4), r"about 0.25 g.*--accel-unit 2.4517/g"),
    "fourfold": (replace(M, accel=M.accel * 4), r"about 4 g.*--accel-unit 39.227/g"),
    "half as much again": (replace(M, accel=M.accel * 1.5), "about 1.5 g"),
    "4 Hz": (motion(60, rate=4), "only 4 Hz.*at least 5 Hz"),
    "2 Hz, written at 50": (replace(M, accel=M.accel[ROW // 25 * 25]), "only 2 Hz, as its rows"),
    "8 Hz": (motion(30, rate=8), "only 8 Hz"),
}


@pytest.mark.parametrize("name", SAID)
def test_what_is_doubtful_is_said_and_kept(name, tmp_path):
    faulty, said = SAID[name]
    path = as_native(faulty, tmp_path)
    assert len(read(path)) == len(faulty)
    for command in ("convert", "inspect", "predict"):
        done = in_process(command, path)
        assert not done.returncode and len(re.findall(f"Warning: .*{said}", done.stderr)) == 1


@pytest.mark.parametrize("value", [0, -0.0, 0.0076, 250])
@pytest.mark.parametrize("saved", [as_native, as_export])
def test_a_dead_gyroscope_is_left_out(value, saved, tmp_path):
    assert_same(found := read(saved(changed(ALL, None, value), tmp_path)), M, "accel")
    assert noted(found, "gyroscope repeats" if value else "gyroscope is all zeros")


@pytest.mark.parametrize(
    "text",
    [
        lines("t,x,y,z", M.time, 0 * M.accel),
        lines("t,accX (g),accY (g),accZ (g),gyrX,gyrY,gyrZ", M.time, 0 * M.accel, M.gyro),
        lines("t,ax,ay,az,gx,gy,gz", M.time, 0 * M.accel - 1, 0 * M.gyro - 1),
    ],
)
def test_a_sensor_that_gave_nothing_is_refused_for_that(text, tmp_path):
    with pytest.raises(AnywearError, match="sensor gave nothing"):
        load(save(tmp_path / "a.csv", text))


@pytest.mark.parametrize(
    ("bits", "per_g", "scale"),
    [(16, 4096, 1), (12, 1024, 1), (8, 64, 1), (16, 16384, 1 / 16384), (16, 8192, G / 8192)],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_lost_sign_is_restored(bits, per_g, scale, seed, tmp_path):
    r = motion(seed=seed)
    unsigned = np.rint(r.accel / G * per_g) % 2**bits * scale
    spin = np.rint(np.degrees(r.gyro) * 65.5) % 2**16
    path = save(tmp_path / "a.csv", lines("t,aX,aY,aZ,gX,gY,gZ", r.time, unsigned, spin))
    found = read(path, gyro_unit="65.5/dps")
    np.testing.assert_allclose(found.accel, r.accel, atol=G / per_g, rtol=0.025)
    np.testing.assert_allclose(found.gyro, r.gyro, atol=1e-3)
    assert noted(found, "lost sign")


@given(st.integers(0, 300), st.sampled_from([1, 1 / G, 1000 / G, 16384 / G]))
def test_a_sign_that_was_not_lost_is_left_alone(seed, scale):
    assert sign_range(np.abs(motion(seed=seed).accel * scale).round(2)) is None


@given(st.integers(0, 1000), st.floats(0.05, 3), st.sampled_from([12.5, 50, 200]))
def test_a_healthy_recording_comes_back_as_it_went_in(seed, vigour, rate):
    recording = motion(seed=seed, vigour=vigour, rate=rate)
    assert checked(recording) is recording


@given(st.integers(0, 1000), st.sampled_from([16, 64, 256]), st.floats(0.05, 0.6))
def test_a_coarse_sensor_may_lie_still_between_movements(seed, per_g, noise):
    rng = np.random.default_rng(seed)
    rest = M.accel[-1] * per_g / np.linalg.norm(M.accel[-1])
    settling = (M.accel[-50:] - M.accel[-1]) * np.linspace(1, 0, 50)[:, None] ** 2 * per_g / G
    still = rest + np.vstack([settling, np.zeros((3000, 3)), settling[::-1]])
    counts = np.vstack([M.accel * per_g / G, still + rng.normal(0, noise, still.shape)])
    recording = Recording(np.arange(len(counts)) / 50, np.rint(counts) * G / per_g)
    assert not checked(recording).findings


def test_a_fall_a_blow_and_a_gyroscope_that_rests_at_zero_are_no_faults():
    accel = np.random.default_rng(0).normal([0, 0, G], 0.02, (500, 3))
    accel[100:125] = np.r_[0.6, 0.3, 0.1, np.zeros(20), 0.1, 0.3][:, None] * [0, 0, G]
    accel[125:129] = np.array([[9, -4, 15], [-3, 2, 6], [1, 1, -2], [0, 0, 2]]) * G
    gyro = np.zeros((500, 3))
    gyro[95:140] = M.gyro[:45] * 5
    assert not checked(Recording(np.arange(500) / 50, accel, gyro)).findings


def test_a_crunch_swings_gravity_away_and_is_read(tmp_path):
    angle = 1.9 * np.sin(2 * np.pi * 0.5 * (time := np.arange(1500) / 50))
    accel = G * np.c_[np.sin(angle), 0.05 * np.cos(9 * time), np.cos(angle)]
    accel += np.random.default_rng(0).normal(0, 1.5, accel.shape)
    for header in ("time,ax,ay,az", "t,accX,accY,accZ", "t,x (m/s2),y (m/s2),z (m/s2)"):
        found = read(save(tmp_path / "a.csv", lines(header, time, accel)))
        np.testing.assert_allclose(found.accel, accel)
        assert not found.findings and not noted(found, "barely")


@pytest.mark.parametrize("header", ["time,ax,ay,az", "t,x (m/s2),y (m/s2),z (m/s2)"])
def test_a_second_of_falling_is_read_and_a_blow_without_gravity_is_not(header, tmp_path):
    noise = np.random.default_rng(0).normal(0, 1, (50, 3))
    falling = noise * (ROW[:50, None] > 4) + np.outer(np.clip(1.5 - ROW[:50] / 10, 0, 1), [0, 0, G])
    assert len(read(save(tmp_path / "a.csv", lines(header, M.time[:50], falling)))) == 50
    blow = 0.1 * noise + np.outer(np.pad(np.sin(ROW[:40] * np.pi / 20), 5), [25, 0, 0])
    with pytest.raises(AnywearError, match="gravity was removed"):
        load(save(tmp_path / "b.csv", lines(header, M.time[:50], blow)))


def test_a_range_that_changes_part_way_is_said():
    accel = np.random.default_rng(0).normal([0, 0, G], 0.02, (1000, 3))
    accel[600:] *= 2
    assert noted(checked(Recording(np.arange(1000) / 50, accel)), "about 2 g")


def test_a_boards_own_recording_is_checked_as_it_is_saved(tmp_path, capsys):
    path = save_checked(tmp_path, Subject("ann", "walk"), changed(ALL, 0, axes=0))
    assert f"{path}: ax never changes" in capsys.readouterr().err
    assert len(read(save_checked(tmp_path, Subject("ann", "sit"), M))) == len(M)
    assert not capsys.readouterr().err


@pytest.mark.parametrize(("name", "person"), [("dsads", "p7"), ("utd_mhad", "s2")])
def test_real_recordings_raise_no_alarm(name, person, dataset):
    assert not any(r.findings for r in load(dataset(name), ReadOptions(people=(person,))))
