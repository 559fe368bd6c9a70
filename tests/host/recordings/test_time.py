from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anywear.recordings import load
from anywear.support.errors import AnywearError
from tests.exports import assert_same, lines, motion, noted, read, save, stamps

M = motion()
ROW = np.arange(len(M))


def timed(tmp_path, time, name="time", rows=slice(None)):
    return save(tmp_path / "a.csv", lines(f"{name},ax,ay,az", time, M.accel[rows]))


@pytest.mark.parametrize(
    ("name", "time"),
    [
        ("Time (min)", M.time / 60),
        ("t/ms", M.time * 1000),
        ("time", 45_356.5 + M.time / 86_400),
        ("micros", 1_500_000_000 + ROW * 20_000),
        ("time", 1_500_000_000 + ROW * 20_000),
        ("ticks_ms", (ROW * 20 - 500) % 2**30),
        ("time", ((ROW * 20 - 500) % 2**16) / 1000),
        ("time", stamps(M.time, "%M:%S.{ms}")),
        ("time", stamps(M.time, "%d.%m.%Y %H:%M:%S.{ms}")),
        ("Date", stamps(M.time, "%d %b %Y %H:%M:%S.{ms}", "2024-02-29T23:59:58")),
        ("time", stamps(M.time, "%Y-%m-%dT%H.%M.%S.{ms}")),
    ],
)
def test_clocks(name, time, tmp_path):
    if isinstance(time, np.ndarray) and time[0] == 45_356.5:
        time = [f"{day:.11f}" for day in time]
    assert_same(read(timed(tmp_path, time, name)), M, "accel")


def test_a_native_file_keeps_its_stamps_and_other_clocks_start_at_zero(tmp_path):
    uneven = 1_700_000_000 + M.time + np.random.default_rng(0).uniform(0, 0.01, len(M)).round(3)
    np.testing.assert_allclose(read(timed(tmp_path, uneven)).time, uneven, rtol=0, atol=1e-6)
    assert read(timed(tmp_path, stamps(M.time))).time[0] == 0


def test_whole_seconds_and_batches_are_spread_evenly(tmp_path):
    for time in (stamps(M.time, "%Y-%m-%d %H:%M:%S"), 1.7e12 + ROW // 5 * 100):
        assert_same(read(timed(tmp_path, time)), M, "accel")


def test_a_sample_with_its_neighbours_stamp_is_kept(tmp_path):
    time = M.time.copy()
    time[20::20], time[30::40] = time[19:-1:20], time[31::40]
    assert_same(read(timed(tmp_path, time)), M, "accel")


def test_a_counter_needs_the_rate_and_shows_what_was_lost(tmp_path):
    kept = np.delete(ROW, [100, 101, 102])
    for name in ("packet", "time"):
        path = timed(tmp_path, (kept + 200) % 256, name, kept)
        with pytest.raises(AnywearError, match="--rate"):
            load(path)
        assert_same(read(path, rate=50), M.rows(kept), "accel")
    assert read(path, time_unit="ms").rate == pytest.approx(1000)


def test_a_clock_that_starts_again_splits_the_recording(tmp_path):
    found = read(timed(tmp_path, np.concatenate([M.time[:200], M.time[:100] + 0.007])))
    np.testing.assert_allclose(found.accel, M.accel)
    assert list(found.breaks()) == [200] and noted(found, "starts again")


def test_a_misplaced_block_is_sorted_back(tmp_path):
    order = np.r_[0:50, 150:220, 50:150, 220:300]
    assert_same(read(timed(tmp_path, M.time[order], rows=order)), M, "accel")


def test_a_wild_stamp_costs_one_row(tmp_path):
    time = M.time + 100
    time[70] = 0
    assert_same(read(timed(tmp_path, time)), M.rows(ROW != 70), "accel")


def test_a_date_that_reads_two_ways_asks(tmp_path):
    days = np.where(ROW < 150, "01/02/2024 ", "04/02/2024 ")
    path = timed(tmp_path, np.char.add(days, stamps(M.time, "%H:%M:%S.{ms}")))
    with pytest.raises(AnywearError, match="--date-order"):
        load(path)
    assert read(path, date_order="dmy").duration == pytest.approx(3 * 86_400 + 6)


@pytest.mark.parametrize(("step", "rate"), [(0.5, 2), (0.0002, 5000), (200, 5), (625, 1600)])
def test_slow_and_fast_rates(step, rate, tmp_path):
    assert read(timed(tmp_path, ROW * step)).rate == pytest.approx(rate)


def test_summaries_by_the_minute_are_refused(tmp_path):
    with pytest.raises(AnywearError, match="60 s apart"):
        load(timed(tmp_path, stamps(ROW * 60)))


@given(st.integers(10, 200), st.integers(1, 80), st.floats(0, 0.3))
def test_short_gaps_are_bridged_and_long_ones_split(first, lost, jitter):
    stamped = M.time + np.random.default_rng(first).uniform(-jitter, jitter, len(M)) / 50
    recording = replace(M, time=stamped).rows(np.r_[:first, first + lost : len(M)])
    stretches = list(recording.stretches())
    assert len(stretches) == 1 + (stamped[first + lost] - stamped[first - 1] > 0.5)
    for stretch in stretches:
        np.testing.assert_allclose(np.diff(stretch.time), 0.02, rtol=0.1)


def test_a_damaged_cell_does_not_shift_one_sensor_against_another(tmp_path):
    text = lines("ax,ay,az,gx,gy,gz", M.accel, M.gyro)
    text[51] = "oops" + text[51]
    found = read(save(tmp_path / "a.csv", text), rate=50)
    assert_same(found, M.rows(ROW != 50), "accel gyro")
    assert noted(found, "missing axis")


def test_a_temperature_is_no_time(tmp_path):
    text = lines("T (°C),t,ax,ay,az", 20 + M.time / 7, M.time, M.accel)
    assert_same(read(save(tmp_path / "a.csv", text)), M, "accel")


@pytest.mark.parametrize(
    ("lost", "kept"), [(slice(50, 51), 300), (slice(50, 60), 300), (slice(50, 99), 251)]
)
def test_a_silent_gyroscope_is_bridged_only_briefly(lost, kept, tmp_path):
    gyro = M.gyro.copy()
    gyro[lost] = np.nan
    found = read(save(tmp_path / "a.csv", lines("time,ax,ay,az,gx,gy,gz", M.time, M.accel, gyro)))
    assert len(found) == kept
    np.testing.assert_allclose(found.gyro, M.at(found.time).gyro, atol=0.6)
