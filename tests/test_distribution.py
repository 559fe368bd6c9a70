"""The wheel, and the pages that describe it."""

import os
import re
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.boards import require_virtual_board
from tests.command_line import anywear
from tests.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_demo_runs_from_the_wheel_alone(tmp_path):
    require_virtual_board()
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    # Without `site`, the editable install's paths into the checkout are never added.
    paths = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    done = subprocess.run(
        [sys.executable, "-S", "-m", "anywear", "demo", "--speed", "1000"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    accuracy, diary = done.stdout.split("\n\n")[-2:]
    assert float(re.search(r"Accuracy: ([\d.]+) %", accuracy)[1]) >= 80
    assert re.search(r"diary: 4 min .*upright_row +\d\d s", diary, re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page_and_command():
    readme = PAGES[0].read_text("utf-8")
    commands = re.findall(r"^  (\w+)  ", anywear("--help").stdout.split("Commands:")[1], re.M)
    assert len(commands) > 15
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
    assert [name for name in commands if not re.search(rf"(`|anywear ){name}\b", readme)] == []
