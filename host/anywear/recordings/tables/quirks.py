"""What particular tools leave unsaid. Everything else about their files is read as any other's."""

import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from anywear.recordings.tables.headers import Meaning
from anywear.recordings.tables.opening import small_table
from anywear.recordings.tables.table import Table
from anywear.support.errors import AnywearError

_EXPORT_AGAIN = {
    "sensor_logger": "Give the whole Sensor Logger folder or zip, with Gravity.csv or "
    "TotalAcceleration.csv in it.",
    "": 'Export the acceleration with gravity instead: "Acceleration with g" in phyphox, '
    '"g-Force" in Physics Toolbox, the raw or total acceleration elsewhere.',
}


def prepare(table: Table) -> None:
    """Name the columns that a tool does not, and refuse what holds no samples."""
    preamble, names = table.preamble.lower(), [_plain(name) for name in table.names]
    epoch = re.search(r"epoch period.*?(\d\d:\d\d:\d\d)", preamble)
    if (epoch and epoch[1] != "00:00:00") or (
        {"axis1", "axis2"} <= set(names) and not any("acc" in name for name in names)
    ):
        raise AnywearError(
            "these are activity counts per epoch, not samples. Export the raw acceleration "
            "instead (in ActiLife, from the .gt3x file)."
        )
    if any(name.startswith(("freeacc", "dv")) for name in names) and not any(
        name.startswith("acc") for name in names
    ):
        lacks = "" if any(name.startswith("gyr") for name in names) else " or angular rate"
        raise AnywearError(
            f"it holds no raw acceleration{lacks}, only what the sensor derived from them, with "
            'gravity removed. Record again in a mode with Acc and Gyr, such as "Rate quantities".'
        )
    if "geneactiv" in preamble and not any(names) and len(names) >= 4:
        table.names[:4] = ["time", "ax (g)", "ay (g)", "az (g)"]
    if "actigraph" in preamble:
        table.clock_zero = _actilife_start(preamble)


def _actilife_start(preamble: str) -> datetime | None:
    """Its preamble gives the order of day, month and year."""
    found = re.search(
        r"date format (\S+).*start time\W*(\d+:\d+:\d+).*start date\W*([\d/.-]+)",
        preamble,
        re.DOTALL,
    )
    if not found:
        return None
    layout = re.sub(r"([dmy])\1*", r"%\1", found[1]).replace("y", "Y")
    try:
        return datetime.strptime(f"{found[3]} {found[2]}", f"{layout} %H:%M:%S")
    except (ValueError, re.error):
        return None


def is_sensor_logger(table: Table) -> bool:
    return "seconds_elapsed" in table.names and "time" in table.names


def is_other_device(name: str) -> bool:
    """Whether a file in a phone's export is from the watch or headphones that ran with it."""
    return re.fullmatch(r"WristMotion|Headphone|Watch(?:Acc|Gyr|Mag)\w*", name) is not None


def gravity_remedy(table: Table) -> str:
    return _EXPORT_AGAIN["sensor_logger" if is_sensor_logger(table) else ""]


def corrected(found: Meaning, table: Table, file_name: str) -> Meaning:
    """A sensor's meaning, where its tool uses a name in a way of its own."""
    names = {_plain(name) for name in table.names}
    is_raw = not 0 <= found.rank < 1 or ("watch" in file_name.lower() and "gravityx" not in names)
    if found.sensor == "accel" and is_sensor_logger(table) and not is_raw:
        found = replace(found, sensor="linear")  # its plain "Accelerometer" has gravity removed
    if found.sensor in ("gyro", "mag") and is_sensor_logger(table):
        found = replace(found, unit={"gyro": "rad/s", "mag": "uT"}[found.sensor])
    if found.sensor == "linear" and "devicelocation" in names:  # headphones mix their units
        found = replace(found, unit="" if _is_standardised(table.preamble) else "g")
    return found


def accel_sign(table: Table, path: Path) -> int | None:
    """-1 where Apple's convention holds; None where it may, and the file does not say."""
    names = " ".join(_plain(name) for name in table.names)
    if re.search(r"accelerometeracceleration|useracc", names):
        return -1
    if not is_sensor_logger(table):
        return 1
    table.preamble += _metadata(path.parent)
    platform = re.search(r"^platform: (\w+)", table.preamble, re.MULTILINE)
    if platform is None:
        return 1 if any(path.parent.glob("TotalAcceleration.*")) else None
    return -1 if platform[1].lower() == "ios" and not _is_standardised(table.preamble) else 1


def _is_standardised(metadata: str) -> bool:
    return re.search(r"^standardi\w+: true", metadata, re.MULTILINE | re.IGNORECASE) is not None


def _metadata(folder: Path) -> str:
    path = next(folder.glob("[Mm]etadata.csv*"), None)
    rows = small_table(path, "utf-8") if path else []
    pairs = zip(*rows[:2], strict=False) if len(rows) > 1 else ()
    return "".join(f"\n{name}: {value}" for name, value in pairs)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
