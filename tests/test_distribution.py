"""The wheel, away from the checkout."""

import os
import re
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

from tests.boards import blank_board, require_virtual_board
from tests.paths import ROOT
from tests.studio import studio

ANYWEAR = [sys.executable, "-S", "-m", "anywear"]


@pytest.fixture(scope="module")
def wheel_alone(tmp_path_factory):
    """With -S, the editable install's paths into the checkout are never added."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "site")
    paths = os.pathsep.join([str(folder / "site"), sysconfig.get_path("purelib")])
    return {"cwd": folder, "env": os.environ | {"PYTHONPATH": paths}}


def test_the_studio_has_all_of_its_page(wheel_alone, tmp_path):
    page = ROOT / "host/anywear/studio/page"
    with studio(tmp_path, command=ANYWEAR, **wheel_alone) as served:
        for file in filter(Path.is_file, page.rglob("*")):
            assert served.request(f"/{file.relative_to(page)}") == (200, file.read_text("utf-8"))
        assert "Nothing has been noted" in served.request("/diary.html?days=7")[1]


def test_flash_has_boschs_configuration_and_its_licence(wheel_alone):
    """The configuration comes from a package that the wheel requires."""
    site = wheel_alone["cwd"] / "site"
    assert "Bosch Sensortec" in (site / "anywear/board/install/BOSCH-LICENSE").read_text("utf-8")
    required = next(site.glob("*.dist-info/METADATA")).read_text("utf-8").splitlines()
    assert "Requires-Dist: micropython-bmi270==0.1.0" in required
    with blank_board(chip="bmi270", speed=200) as board:
        command = [*ANYWEAR, "flash", "--port", board.port]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", **wheel_alone)
    assert "The sensor is bmi270" in done.stdout, done.stderr


def test_the_demo_runs(wheel_alone):
    require_virtual_board()
    done = subprocess.run(
        [*ANYWEAR, "demo", "--speed", "1000"],
        **wheel_alone,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    accuracy, diary = done.stdout.split("\n\n")[-2:]
    assert float(re.search(r"Accuracy: ([\d.]+) %", accuracy)[1]) >= 80
    assert re.search(r"diary: 4 min .*upright_row +\d\d s", diary, re.DOTALL)
