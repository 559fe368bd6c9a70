"""The README and docs/: their links, and their commands."""

import re
import shlex
import signal
import subprocess
import sys

import click
import pytest

from anywear import load
from anywear.cli import anywear as group
from tests import boards, exercises
from tests.command_line import anywear
from tests.paths import ROOT
from tests.studio import studio

INDEX = ROOT / "docs/README.md"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
GUIDE = ("first-labels", "wear-it-for-a-day", "teach-it-your-own")
ON_A_BOARD = ("flash", "stream", "record", "doctor", "diary")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def links_in(page):
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [((page.parent / file).resolve() if file else page, anchor) for file, anchor in found]


def commands_in(page):
    """The words of each indented line that runs anywear."""
    lines = re.findall(r"^    anywear (.*)", page.read_text("utf-8"), re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines]


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in links_in(page):
        assert target.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in anchors, target


@each_page
def test_commands_and_their_options_exist(page):
    quoted = re.findall(r"`anywear ([a-z][^`]*)`", page.read_text("utf-8"))
    for name, *words in commands_in(page) + [text.split() for text in quoted]:
        command = group.get_command(click.Context(group), name)
        assert command, name
        known = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}
        assert {word for word in words if word.startswith("--")} <= known | {"--help"}, name


def test_the_index_has_every_page_and_command_and_every_picture_is_shown():
    assert set(PAGES[1:]) - {target for target, _ in links_in(INDEX)} == {INDEX}
    listed = re.findall(r"^  ([a-z]+)  ", anywear("--help").stdout, re.MULTILINE)
    assert sorted(listed) == sorted(group.list_commands(click.Context(group)))
    assert [name for name in listed if f"`{name}`" not in INDEX.read_text("utf-8")] == []
    shown = {target for page in PAGES for target, _ in links_in(page)}
    assert set((ROOT / "docs/pictures").iterdir()) <= shown


def test_the_guide_can_be_followed(tmp_path, monkeypatch):
    """As written, but on a virtual board, and without the validation that takes most time."""
    monkeypatch.chdir(tmp_path)
    movements, said = iter(exercises.of("p1")), {}
    with boards.blank_board(speed=100) as board:
        for page in GUIDE:
            for name, *words in commands_in(ROOT / f"docs/guide/{page}.md"):
                if "--label" in words and name == "record":
                    board.replay(next(movements))
                if name in ON_A_BOARD:
                    words += ["--port", board.port]
                said[name] = follow(name, words + ["--no-validate"] * (name == "train"))
    assert "Steps" in (tmp_path / "day.html").read_text("utf-8")
    recorded = [exercises.label_of(each) for each in load(tmp_path / "data")]
    assert sorted(recorded) == ["chopping", "stirring"]
    assert "chopping" in said["stream"]


def follow(name, words):
    """What the command prints. One that runs until Ctrl-C gets that once it has shown its work."""
    if name == "studio":
        with studio(*words) as served:
            return served.request("/")[1]
    if name != "stream":
        return anywear(name, *words).stdout
    command = [sys.executable, "-m", "anywear", name, *words]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        lines = [process.stdout.readline() for _ in range(5)]
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=boards.PATIENCE_SECONDS)
    assert all(lines)
    return "".join(lines)
