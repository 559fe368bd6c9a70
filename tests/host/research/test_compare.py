import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from anywear.research.comparison import Cell, Study, compare, runner
from anywear.research.comparison.cache import Cache
from anywear.research.comparison.grid import Grid
from anywear.support.errors import AnywearError
from tests.command_line import anywear
from tests.limb import two_units, write_folder

RECORDINGS = two_units()
PAPERS = Cell("raw", units="fixed", window=2, protocol="papers")


@pytest.fixture(scope="module")
def study():
    return Study(RECORDINGS)


def accuracies(study, *cells):
    return [result.accuracy for result in compare(study, cells)]


def test_only_an_invariant_method_survives_rotation(study):
    cells = [
        replace(PAPERS, method=name, misplacement=worn)
        for name in ("raw", "svd")
        for worn in ("none", "rotate")
    ]
    raw, raw_rotated, svd, svd_rotated = accuracies(study, *cells)
    assert raw > 0.9 and raw_rotated < raw - 0.05
    assert svd == pytest.approx(svd_rotated, abs=0.02) and svd > 0.9


def test_the_field_protocol_changes_the_test_data_whatever_was_trained_on(study):
    as_recorded, afield = (
        study.settled(replace(PAPERS, protocol=name, copies=0)) for name in ("papers", "field")
    )
    (plain,), drawn = study.test_tables(as_recorded), study.test_tables(afield)
    assert np.array_equal(study.training_table(afield).features, plain.features)
    means = {float(table.features[0, 0, plain.names.index("az.mean")]) for table in (plain, *drawn)}
    assert len(means) == 4


def test_nobody_is_tested_by_a_classifier_that_saw_them():
    """Each person's labels are shifted, so only a leak could get any right."""
    labels = sorted({each.take for each in RECORDINGS})
    shifts = {"ann": 0, "bo": 1, "cy": 2}
    shifted = [
        replace(
            each,
            labels=np.full(
                len(each), labels[labels.index(each.take) - shifts[each.person]], object
            ),
        )
        for each in RECORDINGS
    ]
    nearest = replace(PAPERS, classifier="knn", features="perneel", reduction="none")
    held_out, shuffled = accuracies(Study(shifted), nearest, replace(nearest, shuffled=True))
    assert held_out < 0.05 and shuffled > 0.5


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "earth-diff", "estimator": "gauss-newton", "protocol": "field"},
        {"method": "norm", "features": "perneel", "overlap": 0.25, "classifier": "linear-svm"},
        {"method": "wmp", "misplacement": "gaussian:20", "classifier": "svm"},
        {"method": "norm", "units": "u-svd", "misplacement": "interchange"},
        {"method": "levelled", "estimator": "gradient-descent"},
        {"method": "levelled", "features": "perneel", "misplacement": "rotate"},
        {"method": "gravity", "features": "default", "reduction": "forward:10"},
        {"method": "norm", "features": "samples", "axes": 6, "classifier": "knn", "window": 3},
    ],
    ids=lambda settings: "-".join(map(str, settings.values())),
)
def test_the_parts_combine(study, settings):
    assert accuracies(study, replace(PAPERS, **settings, seeds=1))[0] > 0.6


def test_schemes_two_and_three_report_the_position(study):
    cells = [
        replace(PAPERS, method="norm", axes=6, units=f"scheme-{number}") for number in (1, 2, 3)
    ]
    one, *others = compare(study, cells)
    assert one.position_accuracy is None and all(each.position_accuracy > 0.95 for each in others)


def test_one_person_is_split_in_time():
    (result,) = compare(Study(two_units(["ann"])), [PAPERS])
    assert result.accuracy > 0.8 and result.windows == 32


def test_it_resumes_and_notices_other_data_or_a_damaged_cache(study, tmp_path, monkeypatch):
    cache, cells, runs = Cache(tmp_path), [PAPERS, replace(PAPERS, method="norm")], []
    run = runner.cross_validate
    monkeypatch.setattr(
        runner, "cross_validate", lambda *given: runs.append(given[1]) or run(*given)
    )
    first = compare(study, cells[:1], cache)
    (entry,) = tmp_path.iterdir()
    assert compare(study, cells, cache)[:1] == first
    assert [[cell.method for cell in group] for group in runs] == [["raw"], ["norm"]]
    entry.write_text('{"accur')
    assert compare(study, cells, cache)[:1] == first and len(runs) == 3
    compare(
        Study([replace(each, accel=each.accel + 0.01) for each in RECORDINGS]), cells[:1], cache
    )
    assert len(runs) == 4


@pytest.mark.parametrize("changed", ["source", "library"])
def test_the_cache_is_for_one_version_of_the_code(tmp_path, monkeypatch, changed):
    Cache(tmp_path).put("cell", value=1)
    assert Cache(tmp_path).get("cell") == 1
    if changed == "library":
        monkeypatch.setattr("anywear.research.comparison.cache.version", lambda _: "99")
    else:
        read = Path.read_bytes
        monkeypatch.setattr(Path, "read_bytes", lambda p: read(p) + b"#" * (p.name == "tree.py"))
    assert Cache(tmp_path).get("cell") is None


def test_the_grid_drops_cells_that_say_the_same(study):
    grid = Grid(["raw", "earth"], positions=["each", "all"], estimators=["triad", "gn"])
    cells = grid.cells(study, Cell())
    assert len(cells) == 3 * (1 + 2)
    assert {(cell.positions, cell.units) for cell in cells} == {
        (("ankle",), "scheme-1"),
        (("wrist",), "scheme-1"),
        (("ankle", "wrist"), "fixed"),
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "earth"}, "magnetometer is missing"),
        ({"method": "levelled", "estimator": "triad"}, "needs a magnetometer"),
        ({"method": "levelled", "window": 8}, "1 to 5 s"),
        ({"window": float("nan")}, "takes windows of"),
        ({"positions": ("hip",)}, "They have: ankle, wrist"),
        ({"classifier": "svn"}, "Did you mean svm"),
        ({"method": "levelled", "units": "u-svd"}, "--features yurtman"),
        ({"shuffled": True}, "holds people out"),
        ({"misplacement": "interchange"}, "--positions all"),
    ],
)
def test_a_cell_that_cannot_run_is_refused_before_any_is_run(settings, message, monkeypatch):
    monkeypatch.delattr(runner, "cross_validate")
    study = Study([replace(each, mag=None) for each in RECORDINGS])
    with pytest.raises(AnywearError, match=message):
        compare(study, [Cell("raw"), replace(Cell("raw"), **settings)])


def test_the_command_writes_a_table_csv_and_plots(tmp_path):
    data = write_folder(tmp_path / "data", RECORDINGS)
    grid = "--methods raw,svd --classifiers lda,knn --positions wrist,all --windows 2,3 --seeds 1"
    done = anywear("compare", data, *grid.split(), "--no-cache", "-o", tmp_path / "out")
    with (tmp_path / "out/results.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 16 and {row["positions"] for row in rows} == {"wrist", "ankle+wrist"}
    for row, line in zip(rows, done.stdout.splitlines()[1:], strict=False):
        assert row["method"] in line
        assert float(line.split("%")[0].split()[-1]) == pytest.approx(
            100 * float(row["accuracy"]), abs=0.06
        )
    for name in ("accuracy.png", "windows.png"):
        assert (tmp_path / "out" / name).read_bytes().startswith(b"\x89PNG")


def test_worker_processes_give_the_same_figures(study):
    parallel = Study(RECORDINGS)
    parallel.jobs = 2
    cell = replace(PAPERS, protocol="field", seeds=1)
    assert compare(parallel, [cell]) == compare(study, [cell])
