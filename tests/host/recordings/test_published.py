"""The public sets' layouts: on files written here, and on the sets themselves where present."""

import json
import shutil

import numpy as np
import pytest
from scipy.io import savemat

from anywear.recordings import ReadOptions, load
from anywear.support.errors import AnywearError
from tests.exports import G, assert_same, lines, motion, save
from tests.public_data import reference


def dsads(folder):
    m = motion(10, 25)
    values = np.tile(np.hstack([m.accel, m.gyro, m.mag / 50]), 5)
    values[-25:] = 0
    for segment in (0, 1):
        save(folder / f"data/a09/p2/s0{segment + 1}.txt", lines("", values[125 * segment :][:125]))
    return m.rows(slice(-25)), ("p2", "torso", "walking")


def perneel(folder):
    m = motion(3, 100).rows(np.r_[:50, 60:300])
    header = ",".join(f"{sensor}_{axis}" for sensor in ("Acc", "Gyr", "Mag") for axis in "XYZ")
    counter = (np.rint(m.time * 100).astype(int) + 65_500) % 65_536
    text = lines(f"PacketCounter,{header}", counter, m.accel, m.gyro, m.mag / 50)
    save(folder / "tp3-1-upstairs-000_00B42D71.csv", ["// Update Rate: 100.0Hz", *text])
    return m, ("tp3", "wrist", "stairs_up")


def motionsense(folder):
    m = motion()
    names = (
        f"{s}.{axis}" for s in ("gravity", "rotationRate", "userAcceleration") for axis in "xyz"
    )
    text = lines(",".join(names), -0.9 * m.accel / G, m.gyro, -0.1 * m.accel / G)
    save(folder / "A_DeviceMotion_data/jog_9/sub_4.csv", text)
    return m, ("sub_4", "pocket", "jogging")


def sp_sw_har(folder):
    m = motion(3, 100)
    header = "x_acc,y_acc,z_acc,x_gyro,y_gyro,z_gyro,timestamp,label"
    text = lines(header, m.accel, m.gyro, 1.66e12 + m.time * 1000, ["SEATED"] * len(m))
    save(folder / "DATA/s05/s05_01_sw.csv", text)
    return m, ("s05", "wrist", "seated")


def utd_mhad(folder):
    m = motion()
    savemat(
        folder / "a22_s1_t1_inertial.mat", {"d_iner": np.hstack([m.accel / G, np.degrees(m.gyro)])}
    )
    return m, ("s1", "right_thigh", "jog")


def broad(folder):
    m = motion(2, 286)
    trial = {"imu_acc": m.accel, "imu_gyr": m.gyro, "imu_mag": m.mag, "sampling_rate": 286.0}
    savemat(folder / "01_undisturbed_slow_rotation_A.mat", trial)
    return m, ("", "", None)


def lis_myo(folder):
    m = motion(1, 200)
    samples = zip((m.accel / G).tolist(), np.degrees(m.gyro).tolist(), strict=True)
    sign = {
        "imu": {
            "frequency": 200,
            "data": [{"acceleration": a, "gyroscope": g} for a, g in samples],
        },
        "emg": {"frequency": 200, "data": [[0] * 8] * 200},
    }
    save(folder / "B/00000000-0000-0000-0000-000000000000.json", [json.dumps(sign)])
    return m, ("", "forearm", "B")


@pytest.mark.parametrize(
    "layout", [dsads, perneel, motionsense, sp_sw_har, utd_mhad, broad, lis_myo]
)
def test_a_layout_is_recognised_unpacked_or_zipped(layout, tmp_path):
    (folder := tmp_path / "set").mkdir()
    expected, described = layout(folder)
    for path in (folder, shutil.make_archive(tmp_path / "download", "zip", folder)):
        found = load(path)[0]
        assert_same(found, expected, "accel gyro" + " mag" * (layout in (dsads, perneel, broad)))
        label = None if found.labels is None else found.labels[0]
        assert (found.person, found.position, label) == described
        assert found.source.startswith(str(path))


def test_a_damaged_set_is_named(tmp_path):
    dsads(tmp_path)
    save(tmp_path / "data/a09/p2/s02.txt", ["1,2,3"])
    with pytest.raises(AnywearError, match="laid out like DSADS"):
        load(tmp_path)


@pytest.mark.parametrize(
    ("name", "person", "rate", "labels"),
    [
        ("dsads", "p1", 25, 19),
        ("perneel", "tp1", 100, 7),
        ("motionsense", "sub_1", 50, 6),
        ("sp_sw_har", "s01", 100, 5),
        ("utd_mhad", "s1", 50, 27),
        ("myo_continuous", "", 50, 1),
    ],
)
def test_the_sets_themselves(name, person, rate, labels, dataset):
    recordings = load(dataset(name), ReadOptions(people=(person,) * bool(person)))
    assert len({label for r in recordings for label, _ in r.spans()}) == labels
    assert np.median([r.rate for r in recordings]) == pytest.approx(rate, rel=0.06)
    assert 9 < np.median([np.median(np.linalg.norm(r.accel, axis=1)) for r in recordings]) < 11


@pytest.mark.parametrize(
    ("name", "rate", "first"),
    [
        ("sensor_logger_ios", 100, 9.72),
        ("phyphox", 100, 9.93),
        ("metawear", 25, -0.85),
        ("xsens_mt", 50, -1.81),
        ("ngimu", 50, 9.81),
        ("axivity", 100, 5.98),
        ("edge_impulse", 62.5, 0.6),
        ("arduino_serial", 119, 7.02),
    ],
)
def test_real_exports(name, rate, first):
    options = ReadOptions(rate=rate if name == "arduino_serial" else None)
    (found,) = load(reference(f"exports/{name}"), options)
    assert (found.rate, found.accel[0, 2]) == pytest.approx((rate, first), rel=0.02)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("phyphox_without_gravity", "gravity was removed"),
        ("movella_dot_no_raw", "no raw acceleration or angular rate"),
        ("actigraph_counts", "counts per epoch"),
    ],
)
def test_real_exports_that_hold_no_samples(name, message):
    with pytest.raises(AnywearError, match=message):
        load(reference(f"exports/{name}"))


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("perneel", "tp9-5-jumping-000_00B42D95.csv"),
        ("motionsense", "jog_9/sub_3.csv"),
        ("sp_sw_har", "s07_06_sp.csv"),
    ],
)
def test_the_general_reader_agrees_with_a_sets_own(name, file, dataset, tmp_path):
    path = next(dataset(name).rglob(file))
    (expected,) = load(path)
    (found,) = load(shutil.copy(path, tmp_path / "a.csv"), ReadOptions(rate=expected.rate))
    assert_same(found, expected, "accel gyro" + " mag" * (expected.mag is not None))
