"""Finds a text file's separator, its header and its first row of samples."""

import csv
import re
from dataclasses import dataclass
from itertools import islice

from anywear.recordings import limits
from anywear.recordings.sensors.units import quantity_of
from anywear.recordings.tables.headers import meaning, names_sensors
from anywear.recordings.tables.table import MISSING, SAMPLE_ROWS, is_number
from anywear.support.errors import AnywearError

HEAD_LINES = 1_000  # the header lies within these
SPACES = " "  # as a separator: any run of spaces and tabs

_SEPARATORS = (",", ";", "\t", "|", SPACES, ":", "^", "~", "\x1f")
_COMMENT_MARKS = ("#", "//", "%")
_HEADER_REACH = 40  # lines above the first whole sample
_PROBED_LINES = 24
# Between spaces, these stay one cell: a quotation, a date with its time, a name with its unit.
_SPACED_CELL = re.compile(
    r'"([^"]*)"|(\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\S+(?: [AP]M)?|\S+(?: [(\[][^)\]]*[)\]])?)'
)


@dataclass(frozen=True)
class Shape:
    separator: str
    names: list[str]
    first_row: int  # among the lines
    sample: list[list[str]]


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [inside or bare for inside, bare in _SPACED_CELL.findall(line)]
    if '"' not in line or len(line) > csv.field_size_limit():
        return [cell.strip() for cell in line.split(separator)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def sniff(lines: list[str]) -> Shape | None:
    """None if the lines hold no rows of numbers."""
    lines = lines[:HEAD_LINES]
    separator = _separator(lines)
    rows: list[list[str]] = []
    starts: list[int] = []  # where runs of samples begin
    in_run = False
    for at, line in enumerate(lines):
        rows.append(row := split(line, separator))
        if len(row) > limits.MAX_COLUMNS:
            raise AnywearError(
                f"line {at + 1} has over {limits.MAX_COLUMNS:,} columns, which is the limit. "
                "A recording has one sample on each line."
            )
        if not any(row):
            continue
        was_in_run, in_run = in_run, _holds_samples(row)
        if in_run and not was_in_run:
            starts.append(at)
            if header := _header(rows, lines):
                return _shape(lines, separator, *header)
    if not starts:
        return None
    # No name is known, so the longest run is the table.
    first = max(zip(starts, [*starts[1:], len(rows)], strict=True), key=lambda r: r[1] - r[0])[0]
    above = next((row for row in reversed(rows[:first]) if any(row)), [])
    is_header = _width(above) == _width(rows[first]) and not any(map(is_number, above))
    return _shape(lines, separator, above if is_header else [], first)


def _separator(lines: list[str]) -> str:
    """The one that leaves the most numbers."""
    filled = [line[:4096] for line in lines if line.strip()]
    probes = filled[:: -max(1, len(filled) // _PROBED_LINES)]

    def numbers(separator: str) -> int:
        present = (line for line in probes if separator in line)
        counts = (sum(map(is_number, split(line, separator))) for line in present)
        return sum(count for count in counts if count >= 3)

    return max(_SEPARATORS, key=numbers)


def _holds_samples(row: list[str]) -> bool:
    has_three = len(list(islice(filter(is_number, row), 3))) == 3
    return has_three and not row[0].startswith(_COMMENT_MARKS)


def _width(row: list[str]) -> int:
    return max((at + 1 for at, cell in enumerate(row) if cell), default=0)


def _axes(names: list[str]) -> int:
    """How well a row would do as the header."""
    found = {(m.sensor, m.axis, m.rest) for m in map(meaning, names) if m.role == "axis"}
    return len(found) + sum(bool(sensor) for sensor, *_ in found) if len(found) > 1 else 0


def _header(rows: list[list[str]], lines: list[str]) -> tuple[list[str], int] | None:
    """The names above the last row, with their units, and the line where the samples start."""
    above = [at for at in range(len(rows) - 2, -1, -1) if any(rows[at])][:_HEADER_REACH]
    best: tuple[float, int, list[str]] = (0, 0, [])
    for at, upper in zip(above, [*above[1:], None], strict=False):
        names = rows[at][1:] if rows[at][0] in _COMMENT_MARKS else rows[at]
        if rows[at][0] == "#" and len(rows[at]) == len(rows[-1]):
            names = rows[at]  # "#" heads a column of row numbers
        choices = [names]
        if upper is not None and _may_be_groups(rows[upper]):
            choices.append(_under_groups(rows[upper], names))
        if _width(names) != _width(rows[-1]):
            choices += [c for c in _other_splits(lines[at]) if _width(c) == _width(rows[-1])]
        for choice in choices:
            fits = _width(choice) == _width(rows[-1])
            if (score := _axes(choice) * (1 + fits / 2)) > best[0]:
                best = (score, at, choice)
    score, at, names = best
    if not score:
        return None
    first = at + 1
    for other in sorted(above):
        if other != at and other >= at - 1 and _holds_units(rows[other]):
            units = rows[other] + [""] * len(names)
            names = [
                f"{name} ({unit.strip('()[]') if unit[0] in '([' else unit})" if unit else name
                for name, unit in zip(names, units, strict=False)
            ]
        if other > at and not any(
            is_number(cell) for row in rows[first : other + 1] for cell in row
        ):
            first = other + 1
    return names, first


def _other_splits(header: str) -> list[list[str]]:
    """A sketch may print its header with one separator, and its rows with another."""
    header = header[:4096].strip().lstrip("#/% ")
    joined = re.sub(r"(?<=\w) (?=[XYZxyz]\b)", "_", header)
    ways = [split(header, separator) for separator in ",;\t|"]
    # One name may stand for a sensor's three axes.
    if len(ways[0]) > 1 and not re.search(r"[:=]", header):
        triples = [[f"{n} {a}" for a in "xyz"] if names_sensors([n]) else [n] for n in ways[0]]
        ways.append([name for names in triples for name in names])
    ways += [re.split(r"\s{2,}", header), split(joined, SPACES)]
    return [names for names in ways if not any(re.search(r"[,;]\S", name) for name in names)]


def _may_be_groups(row: list[str]) -> bool:
    is_prose = row[0].startswith(_COMMENT_MARKS) and re.search(r"[:=]|(?:\S+ ){4}", row[0])
    return not _axes(row) and _width(row) > 1 and not is_prose


def _under_groups(groups: list[str], names: list[str]) -> list[str]:
    """`Gyroscope,,` above `X,Y,Z`."""
    joined, group = [], ""
    for above, name in zip(groups + [""] * len(names), names, strict=False):
        group = above or group
        joined.append(f"{group} {name}" if meaning(name).role == "axis" else name or above)
    return joined


def _holds_units(row: list[str]) -> bool:
    return sum(bool(quantity_of(cell)) for cell in row if len(cell) < 40) >= 2


def _shape(lines: list[str], separator: str, names: list[str], first: int) -> Shape:
    split_lines = (split(line, separator) for line in lines[first:])
    rows = list(islice(filter(_holds_samples, split_lines), SAMPLE_ROWS))
    widths = sorted(_width([c if c.lower() not in MISSING else "" for c in row]) for row in rows)
    usual = widths[len(widths) // 2] if widths else 0
    names = names[: max(_width(names), usual)] if any(names) else [""] * usual
    if usual == len(names) + 1 and [row[0] for row in rows[:3]] in (list("123"), list("012")):
        names = ["", *names]  # R leaves the column of row numbers out of the header
    sample = [(row + [""] * max(len(names), usual))[: max(len(names), usual)] for row in rows]
    return Shape(separator, names, first, sample)
