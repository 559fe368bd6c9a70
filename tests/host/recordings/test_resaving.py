"""A native recording, saved again in other ways, is the same recording."""

import bz2
import gzip
import random
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anywear.model import load_model
from anywear.model.prediction import predict
from anywear.recordings import load
from anywear.recordings.containers import packing
from anywear.support.errors import AnywearError
from tests.exports import NATIVE, G, assert_same, motion, native_lines, read, save, stamps

CLOCKS = {
    "s": lambda t: [f"{v:.3f}" for v in t],
    "ms": lambda t: [f"{v * 1e3:.0f}" for v in t],
    "us": lambda t: [f"{v * 1e6:.0f}" for v in t],
    "ns": lambda t: [f"{v * 1e9:.0f}" for v in t],
    "epoch": lambda t: [f"{1.7e9 + v:.3f}" for v in t],
    "epoch ms": lambda t: [f"{1.7e12 + v * 1e3:.0f}" for v in t],
    "epoch ns": lambda t: [str(1_700_000_000_123_456_789 + round(v * 1e9)) for v in t],
    "wrapping ms": lambda t: [str((round(v * 1e3) + 64_000) % 2**16) for v in t],
    "wrapping us": lambda t: [str((round(v * 1e6) - 1_500_000) % 2**32) for v in t],
    "iso": lambda t: stamps(t, "%Y-%m-%dT%H:%M:%S.{ms}Z"),
    "zoned": lambda t: stamps(t, "%Y-%m-%dT%H:%M:%S.{ms}+05:30"),
    "over midnight": lambda t: stamps(t, "%d/%m/%Y %H:%M:%S.{ms}", "2024-03-05T23:59:58"),
    "american": lambda t: stamps(t, "%m/%d/%Y %I:%M:%S.{ms} %p", "2024-03-05T11:59:58"),
    "time of day": lambda t: stamps(t, "%H:%M:%S.{ms}", "2024-03-05T23:59:58"),
}
WAYS = {
    "clock": list(CLOCKS),
    "separator": [",", ";", "\t", "|", " ", ", "],
    "decimal": [".", ","],
    "encoding": ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"],
    "end": ["\n", "\r\n", "\r", "\r\r\n"],
    "case": [str, str.upper, str.title],
    "units": ["ours", "inferred", "in the header", "in a row"],
    "packing": ["", ".gz", ".bz2", ".zip"],
    "rows": ["as they are", "swapped", "repeated", "reversed", "shuffled"],
    **{
        flag: [False, True]
        for flag in ("title", "trailing", "blanks", "mixed", "extra", "quoted", "cut", "unended")
    },
}
PLAIN = {way: choices[0] for way, choices in WAYS.items()}


def with_accents(recording):
    return replace(recording, labels=np.where(recording.labels == "run", "läuft", "walk"))


def resaved(recording, folder, way):
    r, chance = recording, random.Random(0)
    ours = way["units"] == "ours"
    values = np.hstack(
        [r.accel, r.gyro, r.mag] if ours else [r.accel / G, np.degrees(r.gyro), r.mag]
    )
    units = ["", *["g"] * 3, *["°/s"] * 3, *["µT"] * 3, ""]
    names = [way["case"](name) for name in [*NATIVE, "label"]]
    if way["units"] == "in the header":
        names = [
            f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True)
        ]
    rows = [
        [cell.replace(".", way["decimal"]) for cell in (time, *(f"{v:.8f}" for v in row))] + [label]
        for time, row, label in zip(CLOCKS[way["clock"]](r.time), values, r.labels, strict=True)
    ]
    unordered = not way["clock"].startswith(("wrapping", "time of day"))  # those need their order
    if way["rows"] == "swapped":
        for at in range(10, len(rows) - 1, 37):
            rows[at], rows[at + 1] = rows[at + 1], rows[at]
    elif way["rows"] == "repeated":
        rows = [row for at, row in enumerate(rows) for _ in range(1 + (at % 9 == 0))]
    elif way["rows"] == "reversed" and unordered:
        rows.reverse()
    elif way["rows"] == "shuffled" and unordered:
        chance.shuffle(rows)
    units = [unit or "-" for unit in units]
    table = [names, *[units] * (way["units"] == "in a row"), *rows]
    if way["extra"]:
        table = [[*row[:4], "battery" if row is names else "x", *row[4:]] for row in table]
    if way["mixed"]:
        order = chance.sample(range(len(table[0])), len(table[0]))
        table = [[row[at] for at in order] for row in table]
    mark = way["separator"].strip(" ") or " "
    text = [
        way["separator"].join(f'"{c}"' if way["quoted"] or mark in c else c for c in row)
        + way["separator"] * way["trailing"]
        for row in table
    ]
    cut = text[-1][:20].replace('"', "")
    if way["blanks"]:
        text = [line for at, row in enumerate(text) for line in [row, *[""] * (at % 50 == 0)]]
    if way["title"]:
        text = ["Session 3, left wrist; 12.5 °C", "", *text]
    content = way["end"].join(text)
    content += way["end"] + cut if way["cut"] else way["end"] * (not way["unended"])
    return packed(content.encode(way["encoding"]), folder / f"take.csv{way['packing']}")


def packed(content, path):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("take.csv", content)
    else:
        path.write_bytes(
            {".gz": gzip.compress, ".bz2": bz2.compress}.get(path.suffix, bytes)(content)
        )
    return path


ONE_WAY = [{way: choice} for way, choices in WAYS.items() for choice in choices[1:]]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    recording = with_accents(motion(seconds=14))
    path = save(tmp_path_factory.mktemp("native") / "take.csv", native_lines(recording))
    return recording, predict(load_model(), read(path))


@pytest.mark.parametrize("change", ONE_WAY, ids=lambda change: repr(change)[:40].split(" at ")[0])
def test_each_way_gives_the_same_predictions(change, original, tmp_path):
    recording, expected = original
    found = read(resaved(recording, tmp_path, PLAIN | change))
    assert_same(found, recording, labels=True)
    predictions = predict(load_model(), found)
    assert len(expected) > 2
    assert [p.label for p in predictions] == [p.label for p in expected]
    np.testing.assert_allclose(
        [(p.end - found.time[0], p.confidence) for p in predictions],
        [(p.end, p.confidence) for p in expected],
        atol=0.02,
    )


@settings(max_examples=100)
@given(
    st.fixed_dictionaries({way: st.sampled_from(choices) for way, choices in WAYS.items()}),
    st.sampled_from([20, 50, 125]),
    st.integers(0, 50),
)
def test_the_ways_combine(tmp_path_factory, way, rate, seed):
    recording = with_accents(motion(seconds=3, rate=rate, seed=seed))
    found = read(resaved(recording, tmp_path_factory.mktemp("way"), way))
    assert_same(found, recording, labels=True)


@pytest.mark.parametrize(
    "way", [{"end": "\r\n", "blanks": True}, {"encoding": "utf-16", "cut": True}]
)
def test_nothing_depends_on_where_a_block_ends(way, tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "_BLOCK_BYTES", 4099)
    recording = with_accents(motion())
    assert_same(read(resaved(recording, tmp_path, PLAIN | way)), recording, labels=True)


JUNK = st.sampled_from([b'"', b",", b"\n", b"e99", b"-", b":", b"nan", b"9" * 30, b"\0"])
DAMAGE = st.tuples(st.integers(0, 2500), st.integers(0, 40), st.binary(max_size=6) | JUNK)


@settings(max_examples=100)
@given(st.lists(DAMAGE, min_size=1, max_size=4))
def test_damage_gives_a_sound_recording_or_a_message(tmp_path_factory, damage):
    content = "\n".join(native_lines(motion(seconds=1))).encode()
    for at, length, junk in damage:
        content = content[:at] + junk + content[at + length :]
    try:
        found = load(packed(content, tmp_path_factory.mktemp("damaged") / "take.csv"))
    except AnywearError as error:
        assert "take.csv" in str(error)
        return
    for recording in found:
        assert (np.diff(recording.time) > 0).all() and np.isfinite(recording.accel).all()
