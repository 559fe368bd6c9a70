"""Tables from JSON and CBOR, and from lines of `name: value` as sketches print them."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from anywear.recordings import limits
from anywear.recordings.containers.packing import joined
from anywear.recordings.problems import NoMotion
from anywear.recordings.sensors.units import quantity_of
from anywear.recordings.tables.headers import meaning, sensor_of
from anywear.recordings.tables.table import Table, table_of
from anywear.support.errors import AnywearError

EDGE_IMPULSE = "Edge Impulse"

_VALUE = r"[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_PAIR = re.compile(
    rf"(?<![\w/^])([^\W\d][\w ./^°()\[\]-]{{0,40}}?) ?[:=]\s*\(?"
    rf"({_VALUE}(?:[,\s]+{_VALUE}[,\s]+{_VALUE})?)\)?"
    r"(?: ?([^\s\d,;|:=][^\s,;|:=]*)(?=[,;|\t]|\s*$))?"
)
_MAX_DEPTH = 4
_LEAST_KEYED = 25  # items; more than a record has fields
_KEPT_FIELDS = 24  # of those that mean nothing to us, for --columns to name
_REFERENCE_TAGS = (25, 28, 29, 256)  # by which a few bytes of CBOR can stand for any number


def looks_like_json(start: bytes) -> bool:
    return (
        re.match(rb'\s*(?:(?://|```)[^\n]*\n\s*)?(?:\{\s*"|\[\s*[{\[])', start[:4096]) is not None
    )


def read_json(text: str, notes: list[str]) -> Table:
    return _table(_document(text, notes))


def read_cbor(blocks: Iterator[bytes]) -> Table:
    import cbor2

    def refuse(*_: Any) -> None:
        raise ValueError("it refers to its own parts")

    content = io.BytesIO(joined(blocks, limits.MAX_CBOR_BYTES))
    decoder = cbor2.CBORDecoder(content, semantic_decoders=dict.fromkeys(_REFERENCE_TAGS, refuse))
    try:
        items = [decoder.decode()]
        while content.tell() < len(content.getbuffer()) and isinstance(items[-1], dict):
            items.append(decoder.decode())  # an object after another, as in JSON lines
    except (cbor2.CBORError, ValueError, RecursionError) as error:
        raise AnywearError(f"it is not valid CBOR ({error}). Export it again.") from error
    records = [item for item in items if isinstance(item, dict)]
    return _table(records if len(records) > 1 else items[0])


def _table(document: Any) -> Table:
    payload = document.get("payload") if isinstance(document, dict) else None
    if isinstance(payload, dict) and {"sensors", "values", "interval_ms"} & set(payload):
        return _edge_impulse(payload)
    return _find_table(document) or table_of({})


def _document(text: str, notes: list[str]) -> Any:
    text = re.sub(r"(?m)^(?://|```).*", "", text)  # comments, and the fence of a pasted text
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        # An object on each line.
        *lines, last = filter(None, (line.strip(" \t,") for line in re.split("[\r\n]", text)))
        records = [json.loads(line) for line in lines]
        try:
            records.append(json.loads(last))
        except json.JSONDecodeError:
            notes.append("the last line is cut short, and was left out")
        return records
    except (ValueError, RecursionError) as error:
        raise AnywearError(f"it is not valid JSON ({error}). Export it again.") from error


def _edge_impulse(payload: dict[str, Any]) -> Table:
    try:
        names = [f"{sensor['name']} ({sensor.get('units', '')})" for sensor in payload["sensors"]]
        rate = 1000 / float(payload["interval_ms"])
        records = [dict(zip(names, row, strict=True)) for row in payload["values"]]
    except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
        raise NoMotion(
            "its payload lacks `sensors`, `interval_ms` or matching rows of `values`. "
            "Export it from Edge Impulse again."
        ) from error
    return _from_records(records, f"{EDGE_IMPULSE}\nsample rate: {rate:f} Hz")


def _find_table(node: Any) -> Table | None:
    """A list of records, a list of rows or an object of columns, however it is wrapped."""
    node = _unkeyed(node)
    if isinstance(node, list):
        node = {"": node}
    if not isinstance(node, dict):
        return None
    flat = _flat(node)
    lists = {name: value for name, value in flat.items() if isinstance(value, list) and value}
    preamble = "".join(f"{k}: {_text(v)}\n" for k, v in flat.items() if not isinstance(v, list))
    tables = {name: rows for name, rows in lists.items() if isinstance(rows[0], dict)}
    if tables:  # several are the sensors of one recording
        records = (
            sample | ({"sensor": name} if len(tables) > 1 else {})
            for name, rows in tables.items()
            for record in rows
            if isinstance(record, dict)
            for sample in _unbatched(_flat(record))
        )
        return _from_records(records, preamble)
    count = max(map(len, lists.values()), default=0)
    columns = {name: cells for name, cells in lists.items() if len(cells) == count}
    if len(columns) == 1 and not sensor_of(next(iter(columns))).sensor:
        rows = (row for row in next(iter(columns.values())) if isinstance(row, list))
        table = _from_records(({f"#{i}": v for i, v in enumerate(row)} for row in rows), preamble)
        headers = (cells for cells in lists.values() if len(cells) == len(table.names))
        header = next((cells for cells in headers if isinstance(cells[0], str)), None)
        table.names = list(map(_text, header)) if header else [""] * len(table.names)
        return table
    return _from_records(_unbatched(columns), preamble)


def _unkeyed(node: Any) -> Any:
    """pandas and Firebase write a list as an object, whose keys number its items or time them."""
    if not isinstance(node, dict) or len(node) < _LEAST_KEYED:
        return node
    if all(isinstance(item, dict) for item in node.values()):
        is_timed = any(meaning(name).role == "time" for name in _flat(next(iter(node.values()))))
        return [item if is_timed else {"time": key} | item for key, item in node.items()]
    return list(node.values()) if all(str(key).isdigit() for key in node) else node


def _unbatched(record: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Samples that were sent together, as lists beside one time stamp, one by one."""
    lists = {name: value for name, value in record.items() if isinstance(value, list)}
    if not any(lists.values()):
        yield record
        return
    if all(map(_is_interleaved, lists.items())):
        lists = {name: [v[at : at + 3] for at in range(0, len(v), 3)] for name, v in lists.items()}
    shared = {name: value for name, value in record.items() if name not in lists}
    for at in range(max(map(len, lists.values()))):
        lists = {name: cells for name, cells in lists.items() if at < len(cells)}
        sample = _flat({name: cells[at] for name, cells in lists.items()})
        for name in [name for name, row in sample.items() if isinstance(row, list)]:
            sample |= {f"{name} #{i}": v for i, v in enumerate(sample.pop(name)[:_KEPT_FIELDS])}
        yield shared | sample


def _is_interleaved(field: tuple[str, list[Any]]) -> bool:
    """As in `"acc": [x, y, z, x, y, z]`."""
    name, values = field
    is_flat = len(values) % 3 == 0 and not any(isinstance(v, list | dict) for v in values[:1])
    return is_flat and bool(sensor_of(name).sensor) and not meaning(name).role


def _flat(record: dict[Any, Any], prefix: str = "", depth: int = _MAX_DEPTH) -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        name = prefix + (key if isinstance(key, str) else _text(key))
        value = _unkeyed(value)
        is_three = isinstance(value, list) and len(value) == 3
        if is_three and not isinstance(value[0], dict | list) and meaning(name).role != "axis":
            value = dict(zip("xyz", value, strict=True))
        if isinstance(value, dict) and depth:
            flat.update(_flat(value, f"{name} ", depth - 1))
        else:
            flat[name] = value
    return flat


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    is_plain = isinstance(value, float | datetime) or (isinstance(value, int) and abs(value) < 1e30)
    return str(value) if is_plain else ""


def _from_records(records: Iterable[dict[str, Any]], preamble: str = "") -> Table:
    columns: dict[str, list[str | None]] = {}
    kept: dict[str, bool] = {}
    count = 0
    for record in records:
        if record.get("sensor") == "Metadata":  # Sensor Logger puts it among the samples
            preamble += "".join(f"{name}: {_text(value)}\n" for name, value in record.items())
        for name, value in record.items():
            if name not in columns:
                if len(columns) >= limits.MAX_COLUMNS:
                    raise NoMotion(
                        f"it has over {limits.MAX_COLUMNS:,} fields, which is the limit."
                    )
                columns[name] = []
                kept[name] = bool(meaning(name).role) or len(columns) <= _KEPT_FIELDS
            if value is not None and kept[name]:
                cells = columns[name]
                cells += [None] * (count - len(cells))
                cells.append(_text(value) or None)
        count += 1
    full = {name: cells + [None] * (count - len(cells)) for name, cells in columns.items() if cells}
    return table_of(full, preamble)


def holds_pairs(start: bytes) -> bool:
    lines = start[:8192].decode(errors="replace").split("\n")
    axes = [name for line in lines for name, _ in _pairs(line) if meaning(name).role == "axis"]
    return len(axes) >= max(6, len(lines) // 2) and len(set(axes)) <= len(axes) / 2


def read_pairs(text: str) -> Table:
    """A sample may take several lines: it ends where a name comes again."""

    def records() -> Iterator[dict[str, str]]:
        record: dict[str, str] = {}
        for line in text.split("\n")[:-1]:  # a last line without its end may be cut short
            for name, value in _pairs(line):
                if name in record:
                    yield record
                    record = {}
                record[name] = value
        yield record

    return _from_records(records())


def _pairs(line: str) -> list[tuple[str, str]]:
    pairs, sensor = [], ""
    found = _PAIR.findall(line) if ":" in line or "=" in line else []
    unit_of_line = found[-1][2] if len(found) == 3 else ""  # X: 1, Y: 2, Z: 3 m/s^2
    for name, value, unit in found:
        unit = unit or unit_of_line
        unit = f" ({unit})" if quantity_of(unit) else ""
        if len(values := re.findall(_VALUE, value)) == 3:
            pairs += [(f"{name} {a}{unit}", v) for a, v in zip("xyz", values, strict=True)]
            continue
        if name.lower() in ("y", "z"):
            name = sensor + name
        sensor = name[:-1]
        pairs.append((name + unit, value))
    return pairs
