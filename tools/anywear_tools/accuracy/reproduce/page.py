"""Runs every study, and puts the page together."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from anywear.recordings import load
from anywear.recordings.recording import on_axes
from anywear.research.comparison import Study, compare
from anywear.research.comparison.cache import Cache
from anywear_tools.accuracy.reproduce import broad, five_units, perneel, yurtman
from anywear_tools.accuracy.reproduce.sheets import NOTABLE_POINTS, Sheet, table
from anywear_tools.archives import find_dataset

_OPENING = """\
# Reproduction

The papers' figures beside those measured here. `make reproduce DATA=FOLDER` writes this page, from
a folder that holds `dsads`, `perneel` and `broad`. It resumes if interrupted. Figures are percent
of windows, before smoothing. [Methods](methods.md) describes each part, both protocols, and
where the code departs from the papers.

A column follows the papers' protocol unless it says *field*. A field column trains on one draw of
the field protocol and tests on another. To bound the time, it uses one seed, and most tables give
it for one classifier. tsfresh and selection by a cross-validated forest are not run."""


_DIFFERENCES = f"""\
The table has every published figure that is missed by more than {NOTABLE_POINTS:g} points.
Nothing was tuned to close a gap. These limits bear on them:

- A [fixed start](#chapter-3-where-the-filter-starts) would explain chapter 3's Earth-frame figures,
  but that is no proof of what the paper's code did. It does not explain chapter 4, which states the
  invariant start. Every other table here uses the invariant one.
- QDA scores far below the published 77.1 for `raw` on new people, though the shuffled folds agree.
  Read every mean that includes it as too low; the SVM and LDA columns are free of that.
- The `svd`, `earth` and U-SVD rows are tested to be exactly invariant. The thesis leaves the
  signs of SVD axes open, and open signs can carry the mounting into the features, so the two
  sets of figures may not measure the same thing.
- Estimators start afresh in each window, as published, and the windows are not levelled. That
  leaves a moving limb's estimate tilted.
- Perneel chooses his features with a forest on all the people, and adds the change of orientation
  by hand. Here it competes with the rest, in a cheaper selection that sees no test person."""


class Page:
    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self.differences: list[list[str]] = []

    def sections(self, study: Study, sheets: Sequence[Sheet]) -> list[str]:
        """All the sheets' cells run together, so that they share features and draws."""
        cells = [cell for sheet in sheets for cell in sheet.cells()]
        results = dict(zip(cells, compare(study, cells, self._cache), strict=True))
        self.differences += [row for sheet in sheets for row in sheet.differences(results)]
        return [sheet.markdown(results) for sheet in sheets]


def write_up(data: Path, cache: Cache, jobs: int) -> str:
    dsads, own, trials = (find_dataset(data, name) for name in ("dsads", "perneel", "broad"))
    page = Page(cache)
    estimators = broad.section(load(trials))  # first, since it needs the optional packages
    parts = [
        *("## Daily and Sports Activities", yurtman.TEXT, *_dsads(page, dsads, jobs)),
        *("## Perneel's recordings", perneel.TEXT),
    ]
    study = Study(load(own), jobs)
    parts += [*page.sections(study, perneel.SHEETS), perneel.importance_section(study, cache)]
    parts += ["## Estimators on BROAD", estimators, "## Differences", _DIFFERENCES]
    parts.append(table([["Table", "Row", "Published", "Measured", "Gap"], *page.differences]))
    return "\n\n".join([_OPENING, *parts]) + "\n"


def _dsads(page: Page, folder: Path, jobs: int) -> Iterator[str]:
    recordings = load(folder)
    yield from page.sections(Study(recordings, jobs), yurtman.SHEETS)
    leg = [each for each in recordings if each.position == yurtman.KALMAN_POSITION]
    openings = [each.rows(np.flatnonzero(each.time < yurtman.KALMAN_SECONDS)) for each in leg]
    yield from page.sections(Study(openings, jobs), [yurtman.KALMAN])
    six_axes = Study([on_axes(each, 6) for each in recordings], jobs)
    yield from page.sections(six_axes, [five_units.SHEET])
