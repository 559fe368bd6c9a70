"""Walks through the real studio, with a virtual board, and photographs each step."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, expect

from anywear import ReadOptions, load_demo
from anywear.board.virtual import in_turn
from anywear.recordings import write_native
from anywear_tools.pictures import browser
from anywear_tools.pictures import studio_tour as tour

_SHOWN = ("record", "mark", "train", "try")  # in the manual
_LABELS = ("abduction", "forward_elevation", "pendulum")
_STEADY = slice(50, 1100)  # 21 s, so that single movements show
_SETTLE_MS = 400


def take(folder: Path, every_view: Path | None) -> None:
    command = [sys.executable, "-m", "anywear", "studio", "--no-browser"]
    with (
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as studio,
        browser.opened(1100, 720) as page,
    ):

        def shoot(name: str) -> None:
            page.wait_for_timeout(_SETTLE_MS)
            if name in _SHOWN:
                page.screenshot(path=folder / f"studio-{name}.png")
            if every_view:
                _from_all_sides(page, every_view, name)

        try:
            assert studio.stdout
            page.goto(studio.stdout.readline())
            _walk(page, folder / "data", shoot)
        finally:
            studio.terminate()


def _walk(page: Page, data: Path, shoot: Callable[[str], None]) -> None:
    for step in ("Diary", "Mark", "Record", "Board"):
        tour.go_to(page, step)
        shoot(f"empty-{step.lower()}")
    tour.start_virtual_board(page)
    page.get_by_role("button", name="Flash the built-in model").click()
    expect(page.locator(".success")).to_be_visible()
    page.get_by_role("button", name="Check its health").click()
    expect(page.locator(".findings")).to_contain_text("gravity")
    shoot("board")

    tour.record(page, "p4", "pendulum")
    page.wait_for_timeout(4 * _SETTLE_MS)
    shoot("record")
    for person in ("p1", "p2", "p3", "p5", "p6"):
        own = load_demo(ReadOptions(people=(person,), positions=("right_wrist",)))
        chosen = [each.rows(_STEADY) for each in own if next(each.spans())[0] in _LABELS]
        write_native(in_turn(chosen), data / person / "exercises.csv")

    tour.go_to(page, "Mark")
    tour.drag(page, 0.44, 0.6)
    shoot("mark")
    tour.train(page)
    page.locator(".matrix button").first.click()
    page.locator(".headline").evaluate("(it) => scrollBy(0, it.getBoundingClientRect().top - 70)")
    shoot("train")
    page.get_by_role("link", name="Try it on the board").click()
    page.get_by_label("Virtual wearer").select_option("p1")
    tour.flash(page)
    for label in ("pendulum", "abduction"):
        page.get_by_label("is doing").select_option(label)
        expect(page.locator(".label")).to_have_text(label)
        page.wait_for_timeout(4 * _SETTLE_MS)
    shoot("try")
    tour.collect_diary(page)
    shoot("diary")


def _from_all_sides(page: Page, folder: Path, name: str) -> None:
    usual = page.viewport_size
    assert usual
    page.screenshot(path=folder / f"{name}.png", full_page=True)
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_timeout(_SETTLE_MS)
    page.screenshot(path=folder / f"{name}-narrow-dark.png", full_page=True)
    page.emulate_media(color_scheme="light")
    page.set_viewport_size(usual)
