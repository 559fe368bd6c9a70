"""The page in real Chromium."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from anywear import load
from anywear.recordings import write_native
from anywear.recordings.labels.per_sample import constant_labels
from anywear_tools.pictures import browser, studio_tour
from tests import exercises
from tests.boards import require_virtual_board
from tests.studio import studio

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def page():
    if not browser.find_chromium():
        pytest.skip("needs Chromium")
    troubles = []
    with browser.opened() as page:
        page.on("console", lambda said: said.type == "error" and troubles.append(said.text))
        page.on("pageerror", lambda error: troubles.append(str(error)))
        page.on("dialog", lambda dialog: troubles.append(dialog.message))
        yield page
    assert troubles == []


def test_from_an_empty_folder_to_a_live_label_and_a_diary(page, tmp_path):
    require_virtual_board()
    data = tmp_path / "data"
    with studio(data) as served:
        page.goto(served.address)
        studio_tour.start_virtual_board(page)
        for label in ("abduction", "pendulum"):
            studio_tour.record(page, "p1", label)
        recorded = {path: path.read_bytes() for path in data.rglob("*.csv")}

        studio_tour.go_to(page, "Mark")
        studio_tour.drag(page, 0.1, 0.3)
        studio_tour.give_label(page, "a slip")
        assert "a slip" in load(data)[0].labels
        page.get_by_role("button", name="Undo").click()
        expect(page.locator(".strip .span")).to_have_text(["abduction"])
        studio_tour.drag(page, 0.02, 0.98)
        studio_tour.give_label(page, "arm out")
        page.get_by_role("button", name="Trim to this").click()
        expect(page.locator(".strip .span")).to_have_text(["arm out"])
        assert {path: path.read_bytes() for path in recorded} == recorded

        studio_tour.train(page)
        expect(page.locator(".matrix th[scope=row]")).to_have_text(["arm out", "pendulum"])
        page.get_by_role("link", name="Try it on the board").click()
        studio_tour.flash(page)
        for doing, label in (("pendulum", "pendulum"), ("abduction", "arm out")):
            page.get_by_label("is doing").select_option(doing)
            expect(page.locator(".label")).to_have_text(label)

        report = studio_tour.collect_diary(page)
        expect(report.locator(".name").filter(has_text="arm out").first).to_be_visible()
        with page.expect_download() as saved:
            page.get_by_role("link", name="CSV").click()
        assert ",arm out," in saved.value.path().read_text()
        page.goto("about:blank")


def test_markup_stays_text_and_the_keyboard_is_enough(page, tmp_path):
    (whole,) = exercises.of("p1", labels=["forward_elevation"])  # halves that will be confused
    first, second = whole.rows(slice(len(whole) // 2)), whole.rows(slice(len(whole) // 2, None))
    named = replace(first, labels=constant_labels(MARKUP, len(first)))
    write_native(named, tmp_path / "<b>ann" / "<i>one.csv")
    write_native(second, tmp_path / "<b>ann" / "two.csv")
    with studio(tmp_path) as served:
        page.goto(f"{served.address}#mark")
        expect(page.locator(".strip .span")).to_have_text([MARKUP])
        page.get_by_label("From, s").focus()
        for text, key in (("2", "Tab"), ("12", "Tab"), (f"{MARKUP}2", "Enter")):
            page.keyboard.type(text)
            page.keyboard.press(key)
        expect(page.locator(".strip .span")).to_have_text([MARKUP, f"{MARKUP}2", MARKUP])
        page.get_by_role("button", name="Suggest labels").press("Enter")
        page.get_by_role("button", name="Accept all").press("Enter")
        expect(page.locator(".strip:not(.suggested) .span")).not_to_have_text(
            [MARKUP, f"{MARKUP}2", MARKUP]
        )
        page.locator(".viewer").press("Control+z")
        expect(page.locator(".strip:not(.suggested) .span")).to_have_count(3)
        page.locator(".viewer").press("Control+z")
        expect(page.locator(".strip:not(.suggested) .span")).to_have_count(1)
        studio_tour.train(page)
        expect(page.locator(".matrix")).to_contain_text(MARKUP)
        page.locator(".matrix button").first.press("Enter")
        page.locator(".windows a").first.press("Enter")
        expect(page.get_by_label("From, s")).not_to_have_value("")
        assert page.locator("main img, main b, main i").count() == 0
        page.goto("about:blank")
