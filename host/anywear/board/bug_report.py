"""One text for a bug report. It names no person, computer, port, file or label."""

import platform
import re
from importlib import metadata

from anywear.board.checkup import examine
from anywear.board.install.bundle import fingerprint
from anywear.board.install.precompile import compiler_version
from anywear.board.link.ports import Device, board_ports

_PACKAGES = ("anywear", "mpremote", "mpy-cross", "pyserial")


def bug_report(port: str | None = None) -> str:
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in _PACKAGES)
    lines = [
        "{}; firmware {}; .mpy {}.{}".format(versions, fingerprint(), *compiler_version()),
        f"Python {platform.python_version()} on {platform.system()}, {platform.machine()}",
        "",
    ]
    # A port's name may hold a serial number, or a folder's or computer's name.
    names = sorted({*board_ports(), *([port] if port else [])}, key=len, reverse=True)
    for finding in examine(port, in_detail=True):
        text = (
            re.sub("|".join(map(re.escape, names)), "PORT", finding.text) if names else finding.text
        )
        if finding.subject == "port" and finding.verdict == "ok":
            text = Device.at(finding.text).kind
        lines.append(
            f"{finding.verdict:<5} {finding.subject:<12} " + text.replace("\n", "\n" + " " * 19)
        )
    return "\n".join(lines) + "\n"
