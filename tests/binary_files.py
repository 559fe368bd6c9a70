"""A recording as loggers and spreadsheets would save it, written from the formats' descriptions."""

import io
import struct
import zipfile
from datetime import datetime, timedelta
from functools import reduce
from operator import xor
from xml.sax.saxutils import escape

import numpy as np

from tests.exports import G

START = datetime(2024, 3, 5, 23, 59, 58)


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def counts(values, per_unit):
    return np.rint(values * per_unit).astype("<i2")


def axivity(recording, with_gyro=False):
    """Nominally 50 Hz, whatever the recording's true rate. The AX6 has 40 samples in a block."""
    size, rate_code = 40 if with_gyro else 80, 9
    header = struct.pack("<2sHB", b"MD", 1020, 0x64 if with_gyro else 0).ljust(36, b"\0")
    blocks = [(header + bytes([rate_code])).ljust(1024, b"\0")]
    samples = counts(recording.accel, 2048 / G)
    if with_gyro:
        samples = np.hstack([counts(np.degrees(recording.gyro), 32768 / 500), samples])
    for number, first in enumerate(range(0, len(samples) - size + 1, size)):
        t = START + timedelta(seconds=float(recording.time[first]))
        stamp = (t.year - 2000) << 26 | t.month << 22 | t.day << 17 | t.hour << 12
        stamp |= t.minute << 6 | t.second
        fraction = round(t.microsecond * 32768e-6)
        scales, axes = 3 << 13 | 4 << 10, samples.shape[1] << 4 | 2
        block = struct.pack(
            "<2sHHIIIHHBBBBhH", b"AX", 508, 0x8000 | fraction, 0, number, stamp, scales, 300, 0,
            200, rate_code, axes, -(2 * fraction * 50 >> 16), size,
        ) + samples[first : first + size].tobytes()  # fmt: skip
        blocks.append(block + struct.pack("<H", -sum(struct.unpack("<255H", block)) % 65_536))
    return b"".join(blocks)


def geneactiv(recording, rate=50):
    calibration = [f"{a} {k}" for a in "xyz" for k in ("gain:25600", "offset:0")]
    lines = ["Device Identity", "Device Type:GENEActiv", "", "Calibration Data", *calibration]
    lines += ["Volts:300", "Lux:800", "", "Memory Status", "Number of Pages:999999999999"]
    lines += [""] * (59 - len(lines))
    samples = counts(recording.accel, 256 / G) & 0xFFF
    for number, first in enumerate(range(0, len(samples), 300)):
        t = START + timedelta(seconds=float(recording.time[first]))
        lines += [
            "Recorded Data", "Device Unique Serial Code:1", f"Sequence Number:{number}",
            f"Page Time:{t:%Y-%m-%d %H:%M:%S}:{t.microsecond // 1000:03}", "Unassigned:",
            "Temperature:21.5", "Battery voltage:4.1", "Device Status:Recording",
            f"Measurement Frequency:{rate}",
            "".join(f"{x:03X}{y:03X}{z:03X}000" for x, y, z in samples[first : first + 300]),
        ]  # fmt: skip
    return "\r\n".join([*lines, ""]).encode()


def packed_12_bits(samples):
    digits = "".join(f"{y:03x}{x:03x}{z:03x}" for x, y, z in samples & 0xFFF)
    return bytes.fromhex(digits + "0" * (len(digits) % 2))


def actigraph_log(recording, rate=50, packed=False, asleep=()):
    """`asleep` are the seconds for which the device logs only that it sleeps."""

    def record(kind, second, payload):
        stamp = round((START - datetime(1970, 1, 1)).total_seconds()) + second
        body = struct.pack("<BBIH", 0x1E, kind, stamp, len(payload)) + payload
        return body + bytes([~reduce(xor, body) & 0xFF])

    records = [record(6, 0, b'{"MetadataType":"Bio"}'), bytes(3)]
    for second, samples in enumerate(counts(recording.accel, 256 / G).reshape(-1, rate, 3)):
        if (second in asleep) != (second - 1 in asleep):
            records.append(record(3, second, b"\x08" if second in asleep else b"\x09"))
        if second not in asleep:
            payload = packed_12_bits(samples) if packed else samples.tobytes()
            records.append(record(0 if packed else 26, second, payload))
    return b"".join([*records, record(0 if packed else 26, second + 1, b"\0")])  # plugged in


def actigraph(log, rate=50, name="log.bin", serial="TAS1"):
    ticks = round((START - datetime(1, 1, 1)).total_seconds()) * 10**7
    info = f"Serial Number: {serial}\r\nSample Rate: {rate}\r\nStart Date: {ticks}\r\n"
    return zipped({name: log, "info.txt": info})


def witmotion(recording, size):
    """A card's packets have 28 bytes, those of Bluetooth 20, and those of a serial port 11."""

    def serial(kind, payload):
        body = bytes([0x55, kind]) + payload.ljust(8, b"\0")
        return body + bytes([sum(body) % 256])

    packets = []
    sensors = counts(recording.accel, 2048 / G), counts(np.degrees(recording.gyro), 16.384)
    for seconds, accel, gyro in zip(recording.time, *sensors, strict=True):
        t = START + timedelta(seconds=float(seconds))
        date = struct.pack("<6BH", t.year - 2000, *t.timetuple()[1:6], round(t.microsecond / 1000))
        if size == 11:
            parts = (0x50, date), (0x51, accel.tobytes()), (0x52, gyro.tobytes()), (0x53, b"")
            packets += [serial(*part) for part in parts]
        else:
            packets.append(
                (b"\x55\x61" + accel.tobytes() + gyro.tobytes() + bytes(6) + date)[:size]
            )
    return b"".join(packets)


def workbook(sheets, extra_cell=""):
    """An .xlsx file of `{name: rows}`."""

    def cell(value, place):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    schemas = "http://schemas.openxmlformats.org"
    main, links = (
        f"{schemas}/spreadsheetml/2006/main",
        f"{schemas}/officeDocument/2006/relationships",
    )
    members, names, targets = {}, "", ""
    for number, (name, rows) in enumerate(sheets.items(), 1):
        body = ""
        for r, row in enumerate(rows, 1):
            cells = (cell(value, f"{chr(65 + column)}{r}") for column, value in enumerate(row))
            body += f'<row r="{r}">{"".join(cells)}</row>'
        members[f"xl/worksheets/sheet{number}.xml"] = (
            f'<worksheet xmlns="{main}"><sheetData>{body}{extra_cell}</sheetData></worksheet>'
        )
        names += f'<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>'
        targets += f'<Relationship Id="r{number}" Type="{links}/worksheet" '
        targets += f'Target="worksheets/sheet{number}.xml"/>'
    relationships = (
        f'<Relationships xmlns="{schemas}/package/2006/relationships">{{}}</Relationships>'
    )
    return zipped(members | {
        "xl/workbook.xml":
            f'<workbook xmlns="{main}" xmlns:r="{links}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": relationships.format(targets),
        "_rels/.rels": relationships.format(
            f'<Relationship Id="r" Type="{links}/officeDocument" Target="xl/workbook.xml"/>'),
    })  # fmt: skip


def saved_by(write):
    """The bytes that `write` puts in a file."""
    write(content := io.BytesIO())
    return content.getvalue()
