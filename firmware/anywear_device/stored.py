"""Reads what the host has left on the board: settings, calibration and the diary's switch."""

from anywear_core import tables
from anywear_device import paths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.link import Link


def settings(link: "Link | None" = None) -> "dict[str, str]":
    """The fields of the host's `Settings` that are not empty."""
    found = _load(paths.SETTINGS, "settings", link)
    return {name: tables.text(found[name]) for name in found}


def calibration(link: "Link | None") -> "dict[str, Any]":
    return _load(paths.CALIBRATION, "calibration", link)


def diary_room(link: "Link") -> int:
    """The bytes that the diary may take; 0 if it is off."""
    return _load(paths.DIARY, "diary", link).get("room", (0,))[0]


def _load(path: str, fault: str, link: "Link | None") -> "dict[str, Any]":
    try:
        with open(path, "rb") as file:
            return tables.load(file)
    except tables.DamagedFile:
        if link:
            link.fault(fault, "damaged")
    except OSError:
        pass
    return {}
