"""Binary formats and workbooks."""

import gzip
import pickle
import sys
from dataclasses import replace
from datetime import UTC, timedelta

import cbor2
import numpy as np
import polars as pl
import pytest

from anywear.recordings import limits, load
from anywear.recordings.containers import packing
from anywear.recordings.formats import actigraph
from anywear.support.errors import AnywearError
from tests import binary_files as files
from tests.binary_files import START, saved_by, workbook, zipped
from tests.exports import G, motion, noted, read, save

M = motion(seconds=24)
SLOW = replace(M, time=M.time * 1.02)  # a sensor whose own rate is 2 % under the nominal one
TABLE = np.c_[M.time, M.accel, M.gyro]
NAMES = ["time", "ax", "ay", "az", "gx", "gy", "gz"]
MOMENTS = np.datetime64(START, "ms") + np.rint(M.time * 1000).astype(int)
LOG = files.actigraph_log(M)


def impulse(names, values):
    sensors = [{"name": name, "units": unit} for name, unit in names]
    return {"protected": {}, "payload": {"interval_ms": 20, "sensors": sensors, "values": values}}


def parquet(**columns):
    return saved_by(pl.DataFrame(columns).write_parquet)


def npy(array):
    return saved_by(lambda file: np.save(file, array))


ACCEL = [(f"acc{axis}", "m/s2") for axis in "XYZ"]
# By file name: its content, whether it has a gyroscope, its start, and any options.
FORMATS = {
    "ax3.cwa": (lambda: files.axivity(M), False, START, {}),
    "ax6.CWA": (lambda: files.axivity(M, True), True, START, {}),
    "packed.cwa.gz": (lambda: gzip.compress(files.axivity(M)), False, START, {}),
    "wrist.bin": (lambda: files.geneactiv(M), False, START, {}),
    "wrist.bin.gz": (lambda: gzip.compress(files.geneactiv(M)), False, START, {}),
    "link.gt3x": (lambda: files.actigraph(LOG), False, START, {}),
    "link.gt3x.gz": (lambda: gzip.compress(files.actigraph(LOG)), False, START, {}),
    "bt.gt3x": (lambda: files.actigraph(files.actigraph_log(M, packed=True)), False, START, {}),
    "first.gt3x": (lambda: files.actigraph(files.packed_12_bits(files.counts(M.accel, 341 / G)),
                                           name="activity.bin", serial="NEO1"), False, START, {}),
    "card.TXT": (lambda: b"\x03\x55" + files.witmotion(M, 28) + bytes(99), True, START, {}),
    "radio.dat": (lambda: files.witmotion(M, 20), True, None, {"rate": 50}),
    "serial.bin": (lambda: files.witmotion(M, 11), True, START, {}),
    "six.cbor": (lambda: cbor2.dumps(impulse(
        ACCEL + [(f"gyr{axis}", "deg/s") for axis in "XYZ"],
        np.c_[M.accel, np.degrees(M.gyro)].tolist())), True, None, {}),
    "unnamed.dat": (lambda: cbor2.dumps(impulse(ACCEL, M.accel.tolist())), False, None, {}),
    "stream.cbor": (lambda: b"".join(
        cbor2.dumps(dict(zip(NAMES, row, strict=True))) for row in TABLE.tolist()), True, None, {}),
    "timed.npy": (lambda: npy(TABLE.astype(">f8")), True, None, {}),
    "across.npy": (lambda: npy((M.accel.T / G).astype("f4")), False, None, {"rate": 50}),
    "records.npy": (lambda: npy(np.rec.fromarrays(TABLE.T, names=NAMES)), True, None, {}),
    "arrays.npz": (lambda: zipped({"acc.npy": npy(M.accel), "gyro.npy": npy(M.gyro)}),
                   True, None, {"rate": 50}),
    "dated.parquet": (lambda: parquet(
        timestamp=pl.Series(MOMENTS).dt.replace_time_zone("UTC"), accel=M.accel.astype("f4"),
        label=np.ones(len(M), int)), False, START.replace(tzinfo=UTC), {}),
    "nested [1].pq": (lambda: parquet(
        __index_level_0__=MOMENTS - MOMENTS[0], blob=[b"x"] * len(M),
        acc=pl.DataFrame(M.accel, list("xyz")).to_struct(), gyro=M.gyro.tolist()), True, None, {}),
    "titled.xlsx": (lambda: workbook({
        "Notes": [["by Ann"]], "Sheet2": [["Monday"], [], NAMES, *TABLE]}), True, None, {}),
    "sensors.xlsm": (lambda: workbook({
        "Gyro": [["ms", *"xyz"], *np.c_[M.time * 1000, np.degrees(M.gyro)]],
        "Accel": [["ms", *"xyz"], *np.c_[M.time * 1000, M.accel / G]]}), True, None, {}),
}  # fmt: skip


def written(folder, name, content):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content)
    return folder / name


def assert_close(found, expected):
    """To within the loggers' resolution."""
    np.testing.assert_allclose(found.time, expected.time, atol=2e-4)
    np.testing.assert_allclose(found.accel, expected.accel, atol=0.02)
    if found.gyro is not None:
        np.testing.assert_allclose(found.gyro, expected.gyro, atol=1e-3)


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_samples_and_their_start(name, tmp_path):
    content, has_gyro, start, options = FORMATS[name]
    assert_close(found := read(written(tmp_path, name, content()), **options), M)
    assert (found.gyro is not None, found.started) == (has_gyro, start)
    assert not [finding for finding in found.findings if finding.level != "note"]


def test_a_zipped_folder_may_mix_them_all(tmp_path):
    names = [name for name, (*_, options) in FORMATS.items() if not options]
    members = {f"ann/{n}.{name}": FORMATS[name][0]() for n, name in enumerate(names)}
    found = load(
        written(tmp_path, "all.zip", zipped(members | {"ann/photo.jpg": b"", "a.model": b""}))
    )
    assert len(found) == len(names) and {r.person for r in found} == {"ann"}
    assert noted(found[0], "photo.jpg: passed over") and not noted(found[0], "a.model")


@pytest.mark.parametrize("name", ["ax6.CWA", "wrist.bin", "link.gt3x", "card.TXT"])
def test_nothing_depends_on_where_a_block_ends(name, tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "_BLOCK_BYTES", 4099)
    monkeypatch.setattr(actigraph, "_READ_BYTES", 999)
    assert_close(found := read(written(tmp_path, name, FORMATS[name][0]())), M)
    assert not noted(found, "damaged")


def test_a_loggers_own_rate_is_believed_and_a_lost_block_is_a_gap(tmp_path):
    content = bytearray(files.axivity(SLOW))
    assert read(written(tmp_path, "a.cwa", content)).rate == pytest.approx(50 / 1.02, rel=2e-3)
    content[1024 + 3 * 512 + 99] ^= 1
    found = read(written(tmp_path, "b.cwa", content))
    assert (len(found), list(found.breaks())) == (len(M) - 80, [240]) and noted(found, "damaged")


@pytest.mark.parametrize("packed", [False, True])
def test_an_actigraph_that_slept_leaves_a_gap(packed, tmp_path):
    log = files.actigraph_log(M, packed=packed, asleep=range(5, 17))
    found = read(written(tmp_path, "a.gt3x", files.actigraph(log)))
    assert_close(found, M.rows((M.time < 5) | (M.time >= 17)))
    assert noted(found, "slept")


def test_damage_costs_only_its_own_record_or_packet(tmp_path):
    found = read(written(tmp_path, "a.gt3x", files.actigraph(LOG[:1000] + LOG[1003:])))
    assert_close(found, M.rows((M.time < 3) | (M.time >= 4)))
    card = files.witmotion(M, 28)
    found = read(written(tmp_path, "a.txt", card[:290] + card[295:]))
    assert_close(found, M.rows(np.arange(len(M)) != 10))
    assert noted(found, "23 bytes")


def test_sheets_may_be_recordings_and_a_book_takes_side_files(tmp_path):
    rows = [NAMES, *TABLE]
    written(tmp_path, "ann.xlsx", workbook({"walk": rows, "run": rows}))
    written(tmp_path, "bo/hop.xlsx", workbook({"Sheet1": rows}))
    written(tmp_path, "bo/day.xlsx", workbook({"Sheet1": rows}))
    save(tmp_path / "bo/day.labels.csv", ["start,end,label", "0,24,sit"])
    assert [(r.person, r.labels[0]) for r in load(tmp_path)] == [
        ("ann", "run"), ("ann", "walk"), ("bo", "sit"), ("bo", "hop"),
    ]  # fmt: skip


def test_a_clock_that_was_never_set_gives_no_start(tmp_path):
    years = (START - START.replace(year=2000)) / timedelta(seconds=1)
    content = files.witmotion(replace(M, time=M.time - years), 28)
    assert read(written(tmp_path, "a.txt", content)).started is None


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("ax3.cwa", "actfast", "loggers"), ("titled.xlsx", "python_calamine", "workbooks")],
)
def test_a_missing_extra_gives_its_command(name, module, extra, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(AnywearError, match=rf"{name}.*pip install 'anywear\[{extra}\]'"):
        load(written(tmp_path, name, FORMATS[name][0]()))


FAR_CELL = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>'
REFUSED = {
    "objects.npy": (lambda: npy(np.array([{"a": 1}])), "pickled"),
    "pickle.npy": (lambda: pickle.dumps(bytes(range(32)) * 9), "binary"),
    "windows.npy": (lambda: npy(np.ones((9, 50, 3))), r"shape \(9, 50, 3\)"),
    "wide.npy": (lambda: npy(np.ones((20, 2001), "i1")), "2,000 columns"),
    "short.npy": (lambda: npy(TABLE)[:999], "damaged"),
    "bomb.parquet": (lambda: parquet(ax=pl.zeros(5_000_000, pl.Int8, eager=True)), "zip bomb"),
    "bomb.gt3x": (lambda: files.actigraph(bytes(20 << 20)), "zip bomb"),
    "asleep.gt3x": (lambda: files.actigraph(files.actigraph_log(M, asleep=range(24))), "slept"),
    "bomb.xlsx": (lambda: zipped({"xl/sharedStrings.xml": bytes(20 << 20)}), "zip bomb"),
    "sparse.xlsx": (lambda: workbook({"a": [[1]]}, FAR_CELL), "30,000,000 cells"),
    "words.xlsx": (lambda: workbook({"a": [["no", "numbers"]]}), "no sheet"),
    "deep.cbor": (lambda: b"\x81" * 100_000, "not valid CBOR"),
    "loop.cbor": (lambda: bytes.fromhex("d81c81d81d00"), "not valid CBOR"),
    "empty.cwa": (lambda: files.axivity(M)[:1024], "no samples"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_with_the_cause(name, tmp_path):
    content, message = REFUSED[name]
    with pytest.raises(AnywearError, match=f"{name}.*{message}"):
        load(written(tmp_path, name, content()))


@pytest.mark.parametrize(
    "name", ["ax3.cwa", "link.gt3x", "timed.npy", "dated.parquet", "titled.xlsx"]
)
def test_the_limit_of_rows_covers_them(name, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    with pytest.raises(AnywearError, match="limit of 1,000 rows"):
        load(written(tmp_path, name, FORMATS[name][0]()))
