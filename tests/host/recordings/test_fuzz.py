"""Damaged files end in a result or a clear refusal. For another parser, add a line to CASES."""

import json
import os
import random
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import cbor2
import numpy as np
import polars as pl
import pytest

from anywear.diary import as_data, report_page, stored_days
from anywear.recordings import ReadOptions, load
from anywear.recordings.checks.folder import check_folder
from anywear.recordings.inspection.summary import summarise
from anywear.support.errors import AnywearError
from tests import binary_files as files
from tests.diaries import a_morning
from tests.exports import G, lines, motion, native_lines, save, stamps

ROUNDS = int(os.environ.get("ANYWEAR_FUZZ_ROUNDS", 40))  # for each case
JUNK = b'" , ; e99 - : . nan [ { } [] null = 0 ( \x55\x61 \xc5\xdc\xb2'.split()
JUNK += [b"\n", b" g", b"\x1e", b"9" * 30, b"\0" * 9, b"\xff" * 4]
M = motion(seconds=2)


def read_recordings(path, rate=None):
    recordings = load(path, ReadOptions(rate=rate))
    check_folder(recordings)
    for recording in recordings:
        assert len(recording) > 1 and (np.diff(recording.time) > 0).all()
        for values in (recording.time, recording.accel, recording.gyro, recording.mag):
            assert values is None or np.isfinite(values).all()
        summarise(recording)


def read_beside(path):
    read_recordings(save(path.with_name("walk.csv"), lines("time,ax,ay,az", M.time, M.accel)))


def read_diary(path):
    if path.suffix != ".awd":
        path.with_name("0001-00000abc.awd").write_bytes(a_morning().content())
    days = stored_days(path.parent)
    assert sum(as_data(days)["seconds"].values()) <= a_morning().part().seconds
    assert report_page(days)


@dataclass(frozen=True)
class Case:
    make: Callable[[], bytes]  # a sound file
    read: Callable = read_recordings  # takes its path, and asserts that the result is sound
    wrap: Callable[[bytes], bytes] = bytes  # after the damage, which a zip would only report


def text(rows):
    return lambda: "\n".join([*rows, ""]).encode()


def batches():
    parts = zip(M.time[::5], np.split(M.accel, 20), np.split(M.gyro, 20), strict=True)
    return {"data": [{"t": t, "acc": a.tolist(), "gyro": g.tolist()} for t, a, g in parts]}


def edge_impulse():
    sensors = [{"name": f"acc{axis}", "units": "m/s2"} for axis in "XYZ"]
    return {"payload": {"interval_ms": 20, "sensors": sensors, "values": M.accel.tolist()}}


START = {"time": "2025-06-01T23:30:00+02:00", "by_user": False}
DIARY_INDEX = {"version": 1, "fetched": {"1": "9:00"}, "starts": {"00000abc": START}}
ROW = np.arange(len(M))
CASES = {
    "native.csv": Case(text(native_lines(M))),
    "dated.csv": Case(
        text(lines("time;x;y;z", stamps(M.time, "%d/%m/%Y %X.{ms} +0200"), M.accel, separator=";"))
    ),
    "counted.txt": Case(
        text(["Sample rate: 50 Hz", *lines("n ax ay az", ROW, M.accel, separator=" ")])
    ),
    "codes.csv": Case(
        text(
            [
                "# acc = 0, gyro = 1",
                *lines("t,x,y,z,type", M.time, M.accel, 0 * ROW),
                *lines("", M.time, M.gyro, 0 * ROW + 1),
            ]
        )
    ),
    "closed.txt": Case(text([f"7,walk,{row};" for row in lines("", ROW * 20, M.accel)])),
    "unsigned.csv": Case(
        text(lines("t,ax,ay,az", M.time, files.counts(M.accel, 8192 / G).view("<u2")))
    ),
    "units.csv": Case(
        text(
            [
                "t,x,y,z",
                *(
                    f"{t} s,{x} g,{y} g,{z} g"
                    for t, (x, y, z) in zip(M.time, (M.accel / G).round(3), strict=True)
                ),
            ]
        )
    ),
    "pairs.txt": Case(
        text([f"t:{t},ax:{x},ay:{y},az:{z}" for t, (x, y, z) in zip(M.time, M.accel, strict=True)])
    ),
    "tuples.txt": Case(
        text([f"{t} {tuple(a)}" for t, a in zip(M.time, M.accel.tolist(), strict=True)])
    ),
    "keyed.json": Case(
        lambda: json.dumps({20 * n: {"acc": a} for n, a in enumerate(M.accel.tolist())}).encode()
    ),
    "batches.json": Case(lambda: json.dumps(batches()).encode()),
    "batches.cbor": Case(lambda: cbor2.dumps(batches())),
    "impulse.cbor": Case(lambda: cbor2.dumps(edge_impulse())),
    "card.txt": Case(lambda: files.witmotion(M, 28)),
    "radio.bin": Case(lambda: files.witmotion(M, 20), lambda path: read_recordings(path, 50)),
    "serial.bin": Case(lambda: files.witmotion(M, 11)),
    "shorts.gt3x": Case(lambda: files.actigraph_log(M), wrap=files.actigraph),
    "packed.gt3x": Case(lambda: files.actigraph(files.actigraph_log(M, packed=True))),
    "ax6.cwa": Case(lambda: files.axivity(M, with_gyro=True)),
    "wrist.bin": Case(lambda: files.geneactiv(motion(seconds=12))),
    "array.npy": Case(lambda: files.saved_by(lambda f: np.save(f, np.c_[M.time, M.accel]))),
    "table.parquet": Case(
        lambda: files.saved_by(
            pl.DataFrame(np.c_[M.time, M.accel], ["t", "ax", "ay", "az"]).write_parquet
        )
    ),
    "book.xlsx": Case(
        lambda: files.workbook({"a": [["t", "ax", "ay", "az"], *np.c_[M.time, M.accel]]})
    ),
    "walk.labels.csv": Case(text(["start,end,label", "0,1,walk", "1,2,run"]), read_beside),
    "walk.spans.csv": Case(text(["start,end,corrected", "0,1,walk", "1,2,"]), read_beside),
    "0001-00000abc.awd": Case(lambda: a_morning().content(), read_diary),
    "index.json": Case(lambda: json.dumps(DIARY_INDEX).encode(), read_diary),
}


def damaged(content, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        # Most of what a parser decides on is near the start.
        at = int(len(content) * chance.random() ** chance.choice([1, 4]))
        junk = chance.choice([
            chance.choice(JUNK), chance.randbytes(chance.randrange(6)), b"",
            content[at : at + chance.randrange(300)],
        ])  # fmt: skip
        lost = chance.choice([0, 1, len(junk), len(junk), chance.randrange(60)])
        content = content[:at] + junk + content[at + lost :]
    return content[: chance.randrange(len(content) + 1)] if chance.random() < 0.15 else content


@pytest.mark.parametrize("name", CASES)
def test_damage_ends_in_a_result_or_a_clear_refusal(name, tmp_path):
    case, path = CASES[name], tmp_path / name
    sound = case.make()
    path.write_bytes(case.wrap(sound))
    case.read(path)
    for seed in range(ROUNDS):
        path.write_bytes(case.wrap(damaged(sound, random.Random(f"{name} {seed}"))))
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                case.read(path)
        except AnywearError as refusal:
            assert len(str(refusal).split()) > 3 and len(str(refusal)) < 1200, seed
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
