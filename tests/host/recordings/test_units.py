import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear.recordings import ReadOptions, load
from anywear.recordings.sensors import scales, units
from anywear.support.errors import AnywearError
from tests.exports import G, assert_same, lines, motion, noted, read, save

M = motion()
HEADER = "time,acc_x{0},acc_y{0},acc_z{0},gyro_x{1},gyro_y{1},gyro_z{1}"


def saved(tmp_path, accel, gyro, accel_unit="", gyro_unit=""):
    return save(
        tmp_path / "a.csv", lines(HEADER.format(accel_unit, gyro_unit), M.time, accel, gyro)
    )


@given(
    st.integers(0, 1000),
    st.floats(0.1, 2),
    st.sampled_from([units.SI_ACCEL, units.G, units.MILLI_G]),
    st.sampled_from([units.RADIANS, units.DEGREES]),
    st.booleans(),
)
def test_physics_finds_the_units(seed, vigour, accel_unit, gyro_unit, native):
    m = motion(seed=seed, vigour=vigour)
    assert scales.accel_unit(m.accel / accel_unit.size, 50, None, native, []) is accel_unit
    assert scales.gyro_unit(m.accel, m.gyro / gyro_unit.size, 50, None, native, []) is gyro_unit


def test_what_was_inferred_is_said(tmp_path):
    found = read(saved(tmp_path, M.accel / G, np.degrees(M.gyro)))
    assert noted(found, "acceleration is in g, inferred") and noted(found, "°/s, inferred")


@pytest.mark.parametrize(
    ("accel", "gyro", "stated", "option"),
    [
        (M.accel, M.gyro, (" (g)", ""), {"accel_unit": "m/s2"}),
        (M.accel / G, M.gyro, (" (m/s^2)", ""), {"accel_unit": "g"}),
        (M.accel, np.degrees(M.gyro), ("", " (rad/s)"), {"gyro_unit": "deg/s"}),
        (M.accel, M.gyro, ("", " (deg/s)"), {"gyro_unit": "rad/s"}),
        (M.accel / G * 333, M.gyro, ("", ""), {"accel_unit": "333/g"}),
        (
            np.rint(M.accel / G * 16384),
            np.rint(np.degrees(M.gyro) * 131),
            ("", ""),
            {"gyro_unit": "131/dps"},
        ),
    ],
)
def test_a_false_or_unclear_unit_names_the_option_that_settles_it(
    accel, gyro, stated, option, tmp_path
):
    path = saved(tmp_path, accel, gyro, *stated)
    with pytest.raises(AnywearError, match="--" + next(iter(option)).replace("_", "-")):
        load(path)
    assert_same(read(path, **option), M, "accel gyro")


def test_turning_about_the_vertical_alone_leaves_the_unit_open(tmp_path):
    gyro = np.outer(10 * np.sin(M.time), [0, 0, 1])
    with pytest.raises(AnywearError, match="--gyro-unit"):
        load(saved(tmp_path, motion(vigour=0).accel * 0.001 + [0, 0, G], gyro))


@pytest.mark.parametrize("strength", [0.05, 1, 2, 10])
def test_acceleration_without_gravity_never_passes_for_g(strength, tmp_path):
    free = strength * np.sin(2 * np.pi * 1.8 * M.time[:, None] + [0, 1, 2])
    with pytest.raises(AnywearError, match="gravity was removed"):
        load(save(tmp_path / "a.csv", lines("time,accX,accY,accZ", M.time, free)))
    native = save(tmp_path / "b.csv", lines("time,ax,ay,az", M.time, free))
    if strength == 10:  # as strong as a sweeping gesture, in which gravity can cancel
        assert noted(read(native), "gravity barely shows")
    else:
        with pytest.raises(AnywearError, match="gravity was removed"):
            load(native)


@pytest.mark.parametrize(
    ("quantity", "spellings", "size"),
    [
        ("accel", "m/s² M/S^2 m/s/s ms-2 m·s⁻² mps2 m/sÂ² m/(s^2)", 1),
        ("gyro", "°/s º/s dps deg/sec degrees/second Â°/s", np.pi / 180),
        ("mag", "uT µT μT microtesla", 1),
        ("time", "us µs micros microseconds", 1e-6),
    ],
)
def test_spellings(quantity, spellings, size):
    assert {units.unit_of(quantity, text).size for text in spellings.split()} == {size}


@pytest.mark.parametrize(("name", "person"), [("dsads", "p3"), ("utd_mhad", "s2")])
def test_real_recordings_are_never_misread(name, person, dataset):
    recordings = load(dataset(name), ReadOptions(people=(person,)))
    for r in (recording.rows(slice(500)) for recording in recordings):
        for unit in (units.SI_ACCEL, units.G):
            assert scales.accel_unit(r.accel / unit.size, r.rate, None, True, []) is unit
        for unit in (units.RADIANS, units.DEGREES):
            assert scales.gyro_unit(r.accel, r.gyro / unit.size, r.rate, None, False, []) is unit
