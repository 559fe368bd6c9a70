"""What a user does in the studio, for its pictures and its test."""

from playwright.sync_api import FrameLocator, Page, expect


def go_to(page: Page, step: str) -> None:
    page.get_by_role("navigation").get_by_role("link", name=step).click()
    expect(page.locator("h1")).to_have_text(step)


def start_virtual_board(page: Page) -> None:
    page.get_by_role("button", name="Start a virtual board").click()
    page.get_by_label("at speed").select_option("20")


def record(page: Page, person: str, label: str, seconds: int = 40) -> None:
    go_to(page, "Record")
    page.get_by_label("Virtual wearer").select_option(person)
    with page.expect_response("**/api/wear_virtual"):
        page.get_by_label("is doing").select_option(label)
    page.get_by_label("Seconds").fill(str(seconds))
    page.get_by_role("button", name="Record").click()
    _succeeds(page, f"Saved {person}/{label}")


def drag(page: Page, first: float, last: float) -> None:
    """Across the first plot, between two shares of its width."""
    page.locator(".u-over").first.hover()
    box = page.locator(".u-over").first.bounding_box()
    assert box
    page.mouse.move(box["x"] + first * box["width"], box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + last * box["width"], box["y"] + 40, steps=4)
    page.mouse.up()


def give_label(page: Page, label: str) -> None:
    page.get_by_role("combobox", name="Label").fill(label)
    page.get_by_role("button", name="Apply label").click()
    _succeeds(page, label, ".strip .span")


def train(page: Page) -> None:
    go_to(page, "Train")
    page.get_by_role("button", name="Train").click()
    _succeeds(page, "Saved as", "h2")


def flash(page: Page) -> None:
    page.get_by_role("button", name="Flash").click()
    _succeeds(page, "Flashed.")


def collect_diary(page: Page) -> FrameLocator:
    go_to(page, "Diary")
    page.get_by_role("button", name="Collect").click()
    report = page.frame_locator(".report")
    expect(report.locator("h2").first).to_be_visible()
    return report


def _succeeds(page: Page, text: str, selector: str = "p") -> None:
    """A failure ends the wait at once."""
    outcome = page.locator(selector).filter(has_text=text).or_(page.locator(".alert p"))
    outcome.or_(page.locator("form ~ div .failure")).first.wait_for()
    assert page.locator(selector).filter(has_text=text).count(), page.locator("body").inner_text()
