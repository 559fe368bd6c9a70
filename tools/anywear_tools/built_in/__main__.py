"""`python -m anywear_tools.built_in DATA [SET...]`"""

from pathlib import Path

import click

from anywear.model.file import BUILT_IN_ACCEL_PATH, BUILT_IN_PATH
from anywear.recognisers.activity import everyday
from anywear.support.errors import AnywearError
from anywear_tools.built_in.building import build_both
from anywear_tools.built_in.people import GUIDING
from anywear_tools.built_in.scoring import bouts_of_people, print_figures
from anywear_tools.built_in.sources import TRAINING_SETS, is_among, training_bouts
from anywear_tools.built_in.summarising import summaries_of


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.argument("sets", nargs=-1, type=click.Choice(TRAINING_SETS))
@click.option(
    "--trial", is_flag=True, help="Hold out the guiding people, score them, save nothing."
)
@click.option("--jobs", default=-1, help="Processes. Default: one for each core.")
def main(data: Path, sets: tuple[str, ...], trial: bool, jobs: int) -> None:
    """Rebuild the built-in models from the sets in the folder DATA: all eight, or those named."""
    if sets and "dsads" not in sets:
        raise click.UsageError("Name dsads too: no other set has cycling and rowing.")
    try:
        bouts = training_bouts(data, sets or TRAINING_SETS)
        bouts = [bout for bout in bouts if not (trial and is_among(bout, GUIDING))]
        models = build_both(bouts, jobs=jobs)
        if trial:
            print_figures(models, bouts_of_people(data, GUIDING), seeds=1)
            return
        for path, model in zip((BUILT_IN_PATH, BUILT_IN_ACCEL_PATH), models, strict=True):
            model.save(path)
            click.echo(f"Wrote {path}. It takes {model.cost}.")
        everyday.save_summaries(summaries_of(bouts, jobs))
        click.echo(f"Wrote {everyday.PATH}, for `train --background`.")
    except AnywearError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
