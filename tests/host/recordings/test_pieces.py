"""A long file, read a piece at a time, is the recording that it is when read whole."""

import json
import tracemalloc
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest

from anywear.recordings import ReadOptions, load, write_native
from anywear.recordings.containers import packing
from anywear.recordings.formats import actigraph, arrays
from anywear.recordings.reading import pieces
from anywear.recordings.reading.pieces import read_pieces
from anywear.support import feedback
from tests import binary_files as files
from tests.command_line import in_process
from tests.exports import G, lines, motion, native_lines, read, save, stamps

M = motion(seconds=96)
T, A, ROW = M.time, M.accel, np.arange(len(M))
RESTS = np.where(
    (T > 30)[:, None], np.random.default_rng(0).normal(0, 0.02, A.shape), np.degrees(M.gyro)
)
KEPT = (T < 20) | (T > 50)


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "LONG_BYTES", 0)
    monkeypatch.setattr(pieces, "PIECE_ROWS", 600)
    monkeypatch.setattr(packing, "_BLOCK_BYTES", 8192)
    monkeypatch.setattr(actigraph, "_READ_BYTES", 4500)
    monkeypatch.setattr(arrays, "_CELLS_AT_ONCE", 4000)


def text(rows):
    return "\n".join([*rows, ""]).encode()


LONG = {
    "native.csv": lambda: text(native_lines(replace(M, time=T + 1.7e9).rows(KEPT))),
    "wrapping.csv": lambda: text(lines("ms,x,y,z", ROW * 20 % 2**15, A / G)),
    "no clock 50Hz.csv": lambda: text(lines("ax,ay,az", A)),
    "american.csv": lambda: text(
        lines("t,x,y,z", stamps(T, "%m/%d/%Y %X.{ms}", "2024-03-04T23:59:20"), A)
    ),
    "at rest in °.csv": lambda: text(lines("t,accX,accY,accZ,gyrX,gyrY,gyrZ", T, A, RESTS)),
    "zeros 50Hz.csv": lambda: text(lines("ax,ay,az", A * KEPT[:, None])),
    "frozen.csv": lambda: text(lines("t,ax,ay,az", T, np.where(KEPT[:, None], A, A[999]))),
    "ax6.cwa": lambda: files.axivity(M, with_gyro=True),
    "wrist.bin": lambda: files.geneactiv(M),
    "slept.gt3x": lambda: files.actigraph(files.actigraph_log(M, asleep=range(15, 40))),
    "card.txt": lambda: files.witmotion(M, 28),
    "array.npy": lambda: files.saved_by(lambda file: np.save(file, np.c_[T, A])),
}


@pytest.mark.parametrize("name", LONG)
def test_the_pieces_join_up(name, tmp_path):
    (path := tmp_path / name).write_bytes(LONG[name]())
    whole, found = read(path), list(read_pieces(path))
    assert len(found) > 3 and max(map(len, found)) < 1500
    kept = np.isin(time := np.concatenate([p.time for p in found]).round(4), whole.time.round(4))
    assert kept.sum() == len(whole) and np.sum(~kept) <= 2 * ("frozen" in name)
    assert (np.diff(time) > 0).all()
    np.testing.assert_allclose(np.vstack([p.accel for p in found])[kept], whole.accel)
    if whole.gyro is not None:
        np.testing.assert_allclose(np.vstack([p.gyro for p in found]), whole.gyro)
    assert {p.clock_zero for p in found} == {None if "american" in name else whole.clock_zero}
    notes = [note for piece in found for note in piece.notes]
    assert len(notes) == len(set(notes))


def test_convert_and_inspect_read_in_pieces(tmp_path):
    path = save(tmp_path / "a.csv", native_lines(M.rows(KEPT)))
    in_process("convert", path, "-o", tmp_path / "b.csv")
    write_native(read(path), tmp_path / "c.csv")
    assert (tmp_path / "b.csv").read_text() == (tmp_path / "c.csv").read_text()
    (facts,) = json.loads(in_process("inspect", path, "--json").stdout)["recordings"]
    assert (facts["samples"], len(facts["long_gaps"])) == (KEPT.sum(), 1)
    assert (facts["duration"], sum(facts["labels"].values())) == pytest.approx(
        (96, KEPT.sum() / 50)
    )


@pytest.mark.parametrize("command", ["predict", "count"])
def test_results_are_those_of_the_whole(command, tmp_path, monkeypatch):
    path, missing = save(tmp_path / "a.csv", native_lines(M.rows(KEPT))), tmp_path / "none.csv"
    in_pieces = in_process(command, missing, path, "--skip-unusable")
    monkeypatch.setattr(pieces, "LONG_BYTES", 1 << 30)
    assert in_pieces.stdout == in_process(command, path).stdout != ""
    assert "none.csv" in in_pieces.stderr


def test_several_people_keep_their_own_pieces_and_fit_in_no_one_file(tmp_path):
    path = save(tmp_path / "a.csv", lines("person,t,ax,ay,az", ROW // 2500, T, A))
    found = list(read_pieces(path))
    assert [sum(len(p) for p in found if p.person == person) for person in "01"] == [2500, 2300]
    assert {p.person for p in read_pieces(path, ReadOptions(people=("1",)))} == {"1"}
    assert "--person" in in_process("convert", path, "-o", tmp_path / "b.csv").stderr
    assert not (tmp_path / "b.csv").exists()


@pytest.mark.parametrize(
    "text",
    [
        lines("t,ax,ay,az", T[::-1], A[::-1]),
        lines("person,t,ax,ay,az", ROW // 2500, T, A),
        lines("t,hip_ax,hip_ay,hip_az,arm_ax,arm_ay,arm_az", T, A, A),
    ],
)
def test_what_is_no_one_sequence_is_read_whole_while_it_fits(text, tmp_path, monkeypatch):
    monkeypatch.setattr(pieces, "LONG_BYTES", 50_000)
    assert pieces.is_long(save(tmp_path / "b.csv", lines("t,ax,ay,az", T, A)), ReadOptions())
    assert not pieces.is_long(save(tmp_path / "a.csv", text), ReadOptions())


def test_damaged_rows_are_counted_over_all_pieces(tmp_path):
    text = lines("t,ax,ay,az", T, A)
    text[300::700] = ["oops"] * 7
    said = in_process("convert", save(tmp_path / "a.csv", text)).stderr
    assert said.count("without a whole sample") == 1 and "7 rows without" in said


def test_a_folder_is_cut_into_pieces_too(tmp_path):
    save(tmp_path / "ann" / "a.csv", native_lines(M.rows(slice(1201))))
    assert [len(piece) for piece in read_pieces(tmp_path)] == [600, 601]


def test_progress_runs_to_the_end_and_memory_does_not_grow(tmp_path):
    class Watcher(feedback.Audience):
        def advance(self, meter, done, detail):
            shares.append(done / meter.total)

    def peak(seconds):
        (path := tmp_path / "a.cwa").write_bytes(files.axivity(motion(seconds)))
        tracemalloc.start()
        with feedback.shown_to(Watcher()):
            assert sum(map(len, read_pieces(path))) == seconds * 50
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    shares = []
    short = peak(160)
    assert shares == sorted(shares) and shares[-1] == 1
    assert peak(1280) < 1.5 * short


LOCAL, ACTILIFE = (
    datetime(2024, 3, 25, 10, 59, 58),
    "--- ActiGraph date format d/M/yyyy at 50 Hz ---",
)


@pytest.mark.parametrize(
    ("time", "started"),
    [
        ("%Y-%m-%d %X.{ms}", LOCAL),
        ("%m/%d/%Y %X.{ms}", LOCAL),
        ("%Y-%m-%dT%X.{ms}Z", LOCAL.replace(tzinfo=UTC)),
        ("%Y-%m-%dT%X.{ms}-03:30", LOCAL.replace(tzinfo=timezone(-timedelta(hours=3.5)))),
        (T * 1000 + LOCAL.replace(tzinfo=UTC).timestamp() * 1000, LOCAL.replace(tzinfo=UTC)),
        ("01/02/2024 %X.{ms}", None),
        ("%X.{ms}", None),
        ("%d %b %X.{ms}", None),
        ("2000-01-01 %X.{ms}", None),
        (T, None),
    ],
)
def test_a_start_is_given_only_where_the_file_has_one(time, started, tmp_path):
    time = stamps(T, time, LOCAL.isoformat()) if isinstance(time, str) else time
    (found,) = load(save(tmp_path / "a.csv", lines("t,x,y,z", time[:99], A[:99])))
    assert found.started == started and str(found.started) == str(started)


def test_actilife_states_its_start(tmp_path):
    preamble = [ACTILIFE, "Start Time 10:59:58", "Start Date 25/3/2024"]
    assert read(save(tmp_path / "a.csv", preamble + lines("x,y,z", A[:99] / G))).started == LOCAL
