"""`anywear transform`"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--method", required=True, metavar="NAME", help="See `anywear methods`.")
@click.option(
    "--estimator", default="non-iterative", metavar="NAME", help="For the papers' methods."
)
@click.option(
    "--window",
    type=click.FloatRange(1, 30),
    default=5.0,
    metavar="SECONDS",
    help="For the methods that find axes in each window. Default: 5.",
)
@click.option(
    "--units",
    type=click.Choice(["u-svd"]),
    help="Transform several simultaneous files, then mix them. `--method u-svd` mixes raw axes.",
)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Default: standard output.")
@reading_options
def command(
    files: tuple[Path, ...],
    method: str,
    estimator: str,
    window: float,
    units: str | None,
    output: Path | None,
    reading: "ReadOptions",
) -> None:
    """Print a transformed recording as CSV."""
    from anywear.chain.transforms import find_transform
    from anywear.recordings.recording import on_axes
    from anywear.research.methods.channels import has_formula
    from anywear.research.methods.estimators import find_estimator
    from anywear.research.methods.whole import transformed
    from anywear.support.files import atomic_path

    if method.lower() == "u-svd":
        method, units = "raw", "u-svd"
    transform, orienting = find_transform(method), find_estimator(estimator)
    if not orienting.deploys and not (transform.oriented and has_formula(transform)):
        raise click.UsageError(f"--estimator does not apply to {transform.name}.")
    take = read_all(files, reading)
    if units and len(take) < 2:
        raise AnywearError("u-svd mixes simultaneous units. Give a file for each of them.")
    if not units and len(take) > 1:
        raise AnywearError(
            f"That is {len(take)} recordings. Give one file, or choose one with --position."
        )
    axes = min(3 if unit.gyro is None else 6 if unit.mag is None else 9 for unit in take)
    table = transformed(
        [on_axes(unit, axes) for unit in take], transform.on(axes), orienting, window
    )
    if output:
        with atomic_path(output, overwrite=False) as scratch:
            table.write_csv(scratch, float_scientific=False)
    else:
        for index, rows in enumerate(table.iter_slices()):
            sys.stdout.write(rows.write_csv(include_header=index == 0, float_scientific=False))
