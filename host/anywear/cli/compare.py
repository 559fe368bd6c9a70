"""`anywear compare`"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.support import feedback
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions
    from anywear.research.comparison import Cell, Result, Study
    from anywear.research.comparison.cache import Cache

# By the field of `Grid` that each fills: its flags, and its help.
_LISTS = {
    "methods": ("--methods --method", "Or `all`. Default: six well-known ones."),
    "classifiers": ("--classifiers --classifier", "Or `all`. Default: lda."),
    "positions": (
        "--positions",
        "A position, simultaneous ones as wrist+ankle, `all` together, `each` alone, or `any` "
        "under one model (the default).",
    ),
    "units": ("--units", "How several positions are combined."),
    "windows": ("--windows --window", "Seconds. Default: 5."),
    "features": ("--features", "Default: `default` for levelled, else yurtman."),
    "reductions": ("--reductions --reduction", "Default: as published for the features."),
    "estimators": ("--estimators --estimator", "Default: non-iterative."),
    "protocols": ("--protocols --protocol", "field (the default) or papers."),
    "misplacements": ("--misplacements --misplacement", "Such as rotate+uniform:15, in cm."),
}


def _split(_context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[Any]:
    names = [name.strip() for text in given for name in text.split(",") if name.strip()]
    return [click.FLOAT(name, option) for name in names] if option.name == "windows" else names


def _list_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, (flags, text) in reversed(_LISTS.items()):
        settings: dict[str, Any] = {"multiple": True, "callback": _split, "metavar": "LIST"}
        command = click.option(*flags.split(), name, help=text, **settings)(command)
    return command


@click.command()
@click.argument("data", nargs=-1, required=True, type=click.Path(path_type=Path))
@_list_options
@click.option("--overlap", type=click.FloatRange(0, 0.9), default=0.0, help="Share of a window.")
@click.option("--axes", type=click.Choice([3, 6, 9]), help="For methods that take any sensors.")
@click.option("--folds", type=click.IntRange(2, 100), help="Groups of people. Default: each.")
@click.option("--shuffle", is_flag=True, help="Folds of windows, not people: the papers' P-fold.")
@click.option("--seeds", type=click.IntRange(1, 10), default=3, help="Field draws to test on.")
@click.option("--copies", type=click.IntRange(0, 5), default=1, help="Field draws to train on.")
@click.option("--importance", is_flag=True, help="Also print a forest's importance by sensor.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV instead of a table.")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for results.csv and the plots.",
)
@click.option("--cache/--no-cache", default=True, help="Reuse and keep finished results.")
@click.option("--jobs", type=click.IntRange(1, 256), help="Default: one for each core.")
@reading_options
def command(
    data: tuple[Path, ...],
    overlap: float,
    axes: int | None,
    folds: int | None,
    shuffle: bool,
    seeds: int,
    copies: int,
    importance: bool,
    as_csv: bool,
    output: Path | None,
    cache: bool,
    jobs: int | None,
    reading: "ReadOptions",
    **lists: Any,
) -> None:
    """Cross-validate every combination of the listed parts; `anywear methods` has their names.

    A LIST is separated by commas. An interrupted comparison resumes where it stopped.
    """
    from anywear.recordings.checks.folder import fit_to_learn
    from anywear.research.comparison import Cell, Study, compare, report
    from anywear.research.comparison.cache import Cache, default_folder
    from anywear.research.comparison.grid import Grid

    if output:
        _check_output(output)
    study = Study(fit_to_learn(read_all(data, reading)), jobs or -1)
    base = Cell(overlap=overlap, axes=axes or 0, folds=folds or 0, shuffled=shuffle)
    cells = Grid(**lists).cells(study, replace(base, seeds=seeds, copies=copies))
    if len(study.people) < 2:
        feedback.warn("With one person, these figures do not tell how a stranger would fare.")
    store = Cache(default_folder() if cache else None)
    results = compare(study, cells, store)
    click.echo(report.as_csv(results) if as_csv else report.table(results), nl=not as_csv)
    if importance:
        _print_importances(study, cells, store, to_stderr=as_csv)
    if output:
        _save(results, output)


def _check_output(folder: Path) -> None:
    from anywear.support.files import check_writable

    table = folder / "results.csv"
    check_writable(table)
    if table.is_file() and not table.read_bytes().startswith(b"method,classifier,"):
        raise AnywearError(f"{table} exists, and is no comparison. Choose another folder for -o.")


def _print_importances(
    study: "Study", cells: "list[Cell]", cache: "Cache", to_stderr: bool
) -> None:
    from anywear.research.comparison.report import setting
    from anywear.research.comparison.runner import importances

    click.echo(
        "\nMean importance of each sensor's features; the best feature has 1:", err=to_stderr
    )
    for cell in {(cell.method, cell.features, cell.positions): cell for cell in cells}.values():
        found = importances(study, cell, cache)
        subject = [setting(cell, name) for name in ("method", "features", "positions")]
        shares = ", ".join(f"{sensor} {share:.3f}" for sensor, share in found.items())
        click.echo(f"{', '.join(part for part in subject if part != '-')}: {shares}", err=to_stderr)


def _save(results: "list[Result]", folder: Path) -> None:
    from anywear.research.comparison.plots import plots
    from anywear.research.comparison.report import as_csv
    from anywear.support.files import atomic_path, write_atomically

    write_atomically(folder / "results.csv", as_csv(results))
    figures = plots(results)
    for name, figure in figures.items():
        with atomic_path(folder / name) as scratch:
            figure.savefig(scratch, dpi=130)
    feedback.note(f"Wrote results.csv and {' and '.join(figures)} in {folder}.")
