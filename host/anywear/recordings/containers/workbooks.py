"""Unpacks a workbook as an archive is unpacked: each sheet of samples becomes a CSV file."""

import csv
import re
import zipfile
from pathlib import Path

from anywear.recordings import limits
from anywear.recordings.formats.source import decoding
from anywear.recordings.problems import NoMotion
from anywear.recordings.tables.table import is_number
from anywear.support.errors import AnywearError
from anywear.support.names import optional

_CELL = re.compile(rb"<(?:\w+:)?c [^>]*?r=[\"']([A-Z]+)(\d+)")
_NOT_IN_NAMES = re.compile(r"[^\w .@()+-]|^[.]")
_PROBED_ROWS = 1_100


def unpack(workbook: Path, target: Path) -> list[str]:
    """Returns the names of the sheets that hold no samples. A lone sheet takes the book's name."""
    calamine = optional("python_calamine", "workbooks")
    target.mkdir(parents=True)
    written, others = [], []
    with decoding("workbook"):
        _check_size(workbook)
        with workbook.open("rb") as file, calamine.CalamineWorkbook.from_filelike(file) as book:
            for name in book.sheet_names:
                sheet = book.get_sheet_by_name(name)
                start = sheet.to_python(nrows=_PROBED_ROWS)
                if sum(sum(is_number(str(cell)) for cell in row) >= 3 for row in start) < 4:
                    others += [name] * bool(start)
                    continue
                written.append(target / (_NOT_IN_NAMES.sub("_", name)[:80] + ".csv"))
                with written[-1].open("x", encoding="utf-8", newline="") as text:
                    csv.writer(text).writerows(map(_cells, sheet.iter_rows()))
    if not written:
        raise NoMotion("no sheet of it holds rows of samples, such as time, ax, ay and az.")
    if len(written) == 1:
        written[0].rename(target / f"{workbook.stem}.csv")
    return others


def _cells(row: list[object]) -> list[object]:
    """A workbook holds the label 1 as 1.0."""
    return [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in row]


def _check_size(workbook: Path) -> None:
    """A sheet is held whole, up to its furthest cell, however few of them are filled."""
    limits.check_size(workbook.stat().st_size, limits.MAX_WORKBOOK_BYTES)
    if not zipfile.is_zipfile(workbook):
        return
    with zipfile.ZipFile(workbook) as book:
        size = sum(member.file_size for member in book.infolist())
        limits.check_unpacking(workbook.stat().st_size, size)
        limits.check_size(size, limits.MAX_WORKBOOK_BYTES)
        for member in book.infolist():
            width = height = 0
            with book.open(member) as sheet:
                while text := sheet.read(8 * limits.MEGABYTE):
                    if cells := _CELL.findall(text):
                        letters, rows = map(set, zip(*cells, strict=True))
                        width = max(width, *map(_column_number, letters))
                        height = max(height, *map(int, rows))
            if width * height > limits.MAX_SHEET_CELLS:
                raise AnywearError(
                    f"a sheet spans over {limits.MAX_SHEET_CELLS:,} cells, which is the limit. "
                    "Save it as CSV."
                )


def _column_number(letters: bytes) -> int:
    return sum(26**power * (letter - 64) for power, letter in enumerate(reversed(letters)))
