"""Reads separated text block by block, so that a long file is never in memory as text."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

import polars as pl

from anywear.recordings.sensors.units import quantity_of
from anywear.recordings.tables.headers import unit_in
from anywear.recordings.tables.sniffing import HEAD_LINES, SPACES, Shape, sniff, split
from anywear.recordings.tables.table import BLANK, DAMAGED, Table, is_number
from anywear.support.errors import AnywearError

# The Arduino serial monitor can put the time of arrival before each line.
_MONITOR_STAMP = re.compile(rb"^(\d\d:\d\d:\d\d[.:]\d{3}) -> ?", re.MULTILINE)
_MONITOR_TEXT = re.compile(_MONITOR_STAMP.pattern.decode())
_CLOSED = re.compile(rb"(?:[^;,]*,){3,}[-+\d. eE]*\d;\s*")
_TUPLE = re.compile(rb'"?[(\[]((?: *[-+\d.e]+,){2,} *[-+\d.e]+)[)\]]"?')  # as Python prints one
_WITH_UNIT = re.compile(
    rb"(?<![\w.:/^-])(-?\d[\d.,]*(?<!,)) ?((?:(?:m|rad|deg) )?[^\s\d,;|.:\"'+-][^\s,;|\"]*)"
)
_COUNTS = (b"lsb", b"counts", b"raw")
_COMPARED_LINES = 200


def read_delimited(first: bytes, blocks: Iterator[bytes], notes: list[str]) -> Table | None:
    """The table in blocks of whole lines, or None if they hold none."""
    rewrite, with_units = _rewriting(first)
    if rewrite:
        first, blocks = rewrite(first), map(rewrite, blocks)
    head = first.split(b"\n", HEAD_LINES)[:HEAD_LINES]
    stamped = sum(bool(_MONITOR_STAMP.match(line)) for line in head[:10]) > 2
    lines = [
        (_MONITOR_STAMP.sub(b"", line) if stamped else line).decode(errors="replace")
        for line in head
    ]
    if (shape := sniff(lines)) is None:
        return None
    body = chain([first[sum(len(line) + 1 for line in head[: shape.first_row]) :]], blocks)
    if with_units:
        shape = _with_units(shape, with_units)
    if stamped:
        shape, body = _with_stamps(shape, head, body)
    width = len(shape.sample[0]) if shape.sample else len(shape.names)
    chunks = partial(_chunks, body, shape.separator, width, notes)
    preamble = "\n".join(lines[: shape.first_row])
    return Table(shape.names, shape.sample, chunks, preamble, shape.separator == SPACES)


def _rewriting(first: bytes) -> tuple[Callable[[bytes], bytes] | None, list[str]]:
    """What makes odd rows plain; and, if cells have units, some rows with `§` before each."""
    lines = [line[:4096] for line in first[:65536].split(b"\n")[:-1] if line.strip()][-20:]
    if sum(bool(_CLOSED.fullmatch(line)) for line in lines) > 0.8 * len(lines):
        return lambda block: re.sub(rb",?;[ \t]*\n?", b"\n", block), []  # `;` ends a sample
    if sum(bool(_TUPLE.search(line)) for line in lines) > 0.8 * len(lines):
        return _without_tuples, []
    units = Counter(unit for line in lines for _, unit in _WITH_UNIT.findall(line))
    known = [u for u in units if quantity_of(u.decode(errors="replace")) or u.lower() in _COUNTS]
    if sum(units[unit] for unit in known) < max(len(lines), 2) * 0.9:
        return None, []
    spelt = b"|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    pattern = re.compile(rb"(?<=\d) ?(" + spelt + rb')(?![^\s,;|"])')
    marked = [pattern.sub("§\\1".encode(), line).decode(errors="replace") for line in lines]
    return partial(pattern.sub, b""), marked


def _without_tuples(block: bytes) -> bytes:
    """`print(t, accel, gyro)` leaves spaces between the tuples, and commas within them."""
    return _TUPLE.sub(rb"\1", re.sub(rb"(?<=[\d)\]])[ \t]+(?=[(\[])", b",", block))


def _with_units(shape: Shape, marked: list[str]) -> Shape:
    """Units move from the cells to the header."""
    rows = [split(_MONITOR_TEXT.sub("", line), shape.separator) for line in marked]
    names = []
    for column, name in enumerate(shape.names):
        cells = (row[column] for row in rows if len(row) == len(rows[-1]) > column)
        units = sorted({cell.partition("§")[2] for cell in cells} - {""})
        if len(units) > 1:
            raise AnywearError(
                f"column {column + 1} mixes {' and '.join(units)}. Keep to one unit."
            )
        names.append(f"{name} ({units[0]})" if name and units and not unit_in(name) else name)
    return replace(shape, names=names)


def _with_stamps(
    shape: Shape, head: list[bytes], body: Iterator[bytes]
) -> tuple[Shape, "chain[bytes]"]:
    stamps = (found[1].decode() for found in map(_MONITOR_STAMP.match, head) if found)
    sample = [[stamp, *row] for stamp, row in zip(stamps, shape.sample, strict=False)]
    names = ["arrival time" if any(shape.names) else "", *shape.names]
    as_cell = rb"\1" + shape.separator.encode()
    blocks = chain(_MONITOR_STAMP.sub(as_cell, block) for block in body)
    return Shape(shape.separator, names, shape.first_row, sample), blocks


def _chunks(
    blocks: Iterator[bytes], separator: str, width: int, notes: list[str], wanted: list[int]
) -> Iterator[pl.DataFrame]:
    previous = b""
    for block in filter(None, blocks):
        if not block.endswith(b"\n"):
            if _is_cut_short(block, previous, separator):
                notes.append("the last line is cut short, and was left out")
                return
            block += b"\n"
        previous = block[-65536:]
        columns = sorted({0, *wanted, width})
        frame = _parse(block, separator, width + 1, columns)
        # Two lines that ran together leave a number beyond the last column.
        overflows = pl.col(str(width)).str.contains(r"^\s*[-+]?\d").fill_null(False)
        empty = pl.all_horizontal(pl.nth(i).str.strip_chars().fill_null("") == "" for i in (0, 1))
        yield frame.select(*map(str, wanted), overflows.alias(DAMAGED), empty.alias(BLANK))


def _parse(block: bytes, separator: str, width: int, columns: list[int]) -> pl.DataFrame:
    if separator == SPACES and not re.search(rb'[":]', block):
        lines = pl.Series([block.decode(errors="replace")]).str.replace_all(r"(?m)^[ \t]+", "")
        block, separator = lines.str.replace_all(r"[ \t]+", "\t")[0].encode(), "\t"
    if separator != SPACES and b'"' + separator.encode() + b' "' not in block:
        header = separator.join(map(str, range(width))).encode() + b"\n"
        read = partial(
            pl.read_csv,
            header + block,
            separator=separator,
            infer_schema=False,
            truncate_ragged_lines=True,
            encoding="utf8-lossy",
        )
        try:
            frame = read(columns=list(map(str, columns)))
            if len(frame) == block.count(b"\n") or not _swallows_rows(read(), separator):
                return frame
        except pl.exceptions.PolarsError:
            pass  # a stray quotation mark
    rows = [split(line, separator) for line in block.decode(errors="replace").split("\n")[:-1]]
    cells = {str(c): [row[c] or None if c < len(row) else None for row in rows] for c in columns}
    return pl.DataFrame(cells, dict.fromkeys(cells, pl.String))


def _swallows_rows(frame: pl.DataFrame, separator: str) -> bool:
    """Whether a quoted cell that spans lines holds rows, rather than text."""
    row = rf"\n(?:.*\x{{{ord(separator):x}}}){{2}}"
    return bool(frame.select(pl.any_horizontal(pl.all().str.contains(row).any())).item())


def _is_cut_short(line: bytes, before: bytes, separator: str) -> bool:
    """Whether a last line without a line end stops earlier than those before it."""
    lines = before.decode(errors="replace").split("\n")[1:][-_COMPARED_LINES:]
    others = [split(other, separator) for other in lines if other.strip()]
    last = split(line.decode(errors="replace"), separator)
    if not others or not any(last):
        return False
    if len(last) < min(map(len, others)):
        return True
    cell, above = last[-1], [row[len(last) - 1] for row in others if len(row) >= len(last)]
    if not above or not all(map(is_number, above)):
        return bool(above) and above[-1] != cell and above[-1].startswith(cell)
    return not is_number(cell) or _decimals(cell) < min(map(_decimals, above))


def _decimals(number: str) -> int:
    return len(re.sub(r"^[^.,]*", "", number))
