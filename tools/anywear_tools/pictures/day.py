"""Photographs the report that `anywear diary` makes of a stitched day."""

import subprocess
import sys
from pathlib import Path

from anywear.recordings import write_native
from anywear_tools.diary.stitching import stitched_day
from anywear_tools.pictures import browser

_AWAKE_SECONDS = 6.75 * 3600, 23.5 * 3600
_START = "2025-06-02 06:45"
_FIRST_ROWS_ALONE = """(day) => day.querySelectorAll(
    "details, h3:first-of-type + .row + .row + .row ~ *"
).forEach((each) => each.remove())"""


def take(data: Path, folder: Path) -> None:
    day, recording, report = stitched_day(data, rate=25), folder / "day.csv", folder / "day.html"
    first, last = day.time.searchsorted(_AWAKE_SECONDS)
    write_native(day.rows(slice(first, last)), recording)
    options = ["--start", _START, "--report", str(report)]
    subprocess.run([sys.executable, "-m", "anywear", "diary", recording, *options], check=True)
    with browser.opened(1000, 720) as page:
        page.goto(report.as_uri())
        page.locator("section").screenshot(path=folder / "diary.png")
        page.locator("section").evaluate(_FIRST_ROWS_ALONE)
        page.locator("section").screenshot(path=folder / "diary-top.png")
