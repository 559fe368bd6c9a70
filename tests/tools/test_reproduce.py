import pytest

from anywear.recordings import load
from anywear.recordings.published.broad import ground_truth
from anywear.research.comparison import Cell, Result, Study
from anywear.research.comparison.cache import Cache
from anywear.research.methods.estimators import find_estimator
from anywear_tools.accuracy.reproduce import broad, perneel, yurtman
from anywear_tools.accuracy.reproduce.page import Page
from anywear_tools.accuracy.reproduce.sheets import Column, Row, Sheet
from tests.limb import two_units
from tests.public_data import ROOT

RAW = Cell("raw", units="fixed", protocol="papers", seeds=1)
NORM = Cell("norm", units="fixed", protocol="papers", misplacement="rotate")
SHEET = Sheet(
    "Title",
    "Text.",
    [Row("raw", RAW, 0.0), Row("norm", NORM, -10.0)],
    [Column("Gap", ("lda", "knn"), relative=True), Column("Field", changes={"protocol": "field"})],
)


def test_a_sheet_averages_classifiers_and_reports_what_differs():
    figures = {("raw", "lda"): 0.9, ("raw", "knn"): 0.8, ("norm", "lda"): 0.7, ("norm", "knn"): 0.6}
    results = {
        cell: Result(cell, figures[cell.method, cell.classifier], 0, 0, None, 1)
        for cell in SHEET.cells()
    }
    assert SHEET.markdown(results).splitlines()[-2:] == [
        "| raw | 0.0 | 0.0 | 90.0 |",
        "| norm | -10.0 | -20.0 |  |",
    ]
    assert list(SHEET.differences(results)) == [["Title", "norm", "-10.0", "-20.0", "-10.0"]]


def test_a_page_runs_its_sheets():
    (section,) = Page(Cache(None)).sections(Study(two_units()), [SHEET])
    assert float(section.splitlines()[-2].split("|")[-2]) > 40  # chance is 25


@pytest.mark.parametrize(
    ("sheets", "positions", "rate"),
    [
        ([*yurtman.SHEETS, yurtman.KALMAN], ("arm", "leg"), 25),
        (perneel.SHEETS, ("ankle", "thigh", "wrist"), 100),
    ],
)
def test_every_study_can_run_and_is_on_the_committed_page(sheets, positions, rate):
    page = (ROOT / "docs/reproduction.md").read_text(encoding="utf-8")
    for sheet in sheets:
        assert f"### {sheet.title}\n\n{sheet.text}" in page
        for cell in sheet.cells():
            cell.settled(positions, 9, rate)


def test_errors_on_broad_are_small_in_slow_rotation(dataset):
    (trial,) = load(min(dataset("broad").rglob("*slow_rotation*.mat")))
    truth, slow = ground_truth(trial), broad.averaged(trial)
    blended, static = (
        broad.errors(find_estimator(name), slow, truth) for name in ("non-iterative", "triad")
    )
    assert blended[0] < 1.5 and blended[1] < 3 and static[1] > 2 * blended[1]
