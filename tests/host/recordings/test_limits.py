import gzip
import io
import zipfile

import pytest

from anywear.recordings import limits, load
from anywear.recordings.containers import packing, text
from anywear.support.errors import AnywearError
from tests.exports import motion, native_lines, save

CONTENT = "\n".join(native_lines(motion())).encode()
BOMB = b"time,ax,ay,az\n" + b"0,0,0,9.8\n" * 3_000_000


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


REFUSED = {
    "bomb.zip": (lambda: zipped({"a.csv": BOMB}), "zip bomb"),
    "bomb.csv.gz": (lambda: gzip.compress(BOMB), "zip bomb"),
    "line.csv": (lambda: b"1," * limits.MAX_LINE_BYTES, "line is too long"),
    "later.csv": (lambda: CONTENT + b"1" * 2 * limits.MAX_LINE_BYTES + b"\n", "line is too long"),
    "wide.csv": (lambda: b"1," * 5000 + b"\n", "2,000 columns"),
    "deep.zip": (
        lambda: zipped({"b.zip": zipped({"c.zip": zipped({"a.csv": CONTENT})})}),
        "nested",
    ),
    "deep.json": (lambda: b"[" * 100_000, "not valid JSON"),
    "cut.zip": (lambda: zipped({"a.csv": CONTENT})[:-40], "damaged"),
    "cut.csv.gz": (lambda: gzip.compress(CONTENT)[:-40], "damaged"),
    "book.xlsx": (lambda: zipped({"xl/workbook.xml": b""}), "save it as CSV"),
    "noise.csv": (lambda: bytes(range(256)) * 9, "binary"),
    "nothing.zip": (lambda: zipped({"a.png": b""}), "no recordings"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_clearly(name, tmp_path):
    content, message = REFUSED[name]
    (tmp_path / name).write_bytes(content())
    with pytest.raises(AnywearError, match=f"{name}.*{message}"):
        load(tmp_path / name)


def test_an_endless_line_is_refused_within_a_block():
    blocks = iter([b"1" * packing._BLOCK_BYTES] * 3)
    with pytest.raises(AnywearError, match="too long"):
        next(text.whole_lines(blocks))
    assert len(list(blocks)) == 2


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_TEXT_BYTES", "MAX_LABELS"])
def test_limits_of_size(limit, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(AnywearError, match="limit"):
        load(save(tmp_path / "a.csv", native_lines(motion())))


def test_no_member_is_unpacked_outside_its_folder(tmp_path):
    names = ["../up.csv", str(tmp_path / "absolute.csv"), "a\\..\\..\\back.csv"]
    (tmp_path / "a.zip").write_bytes(zipped(dict.fromkeys(names, CONTENT)))
    packing.unpack(tmp_path / "a.zip", target := tmp_path / "in" / "here")
    assert [path.is_relative_to(target) for path in tmp_path.rglob("*.csv")] == [True] * 3


def test_a_link_back_up_is_not_followed(tmp_path):
    save(tmp_path / "ann" / "walk.csv", native_lines(motion()))
    (tmp_path / "ann" / "loop").symlink_to(tmp_path)
    assert len(load(tmp_path)) == 1
