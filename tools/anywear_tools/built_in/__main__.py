"""`python -m anywear_tools.built_in DATA`"""

from pathlib import Path

import click

from anywear.model import BUILT_IN_PATH
from anywear.support.errors import AnywearError
from anywear_tools.built_in.building import build
from anywear_tools.built_in.sources import CREDIT, TRAINING_SETS, recordings_of


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.option("-o", "--output", type=click.Path(path_type=Path), default=BUILT_IN_PATH)
def main(data: Path, output: Path) -> None:
    """Rebuild the built-in model from the sets in the folder DATA."""
    try:
        model = build(recordings_of(data, TRAINING_SETS))
    except AnywearError as error:
        raise click.ClickException(str(error)) from None
    model.validation.update(trained_on=CREDIT, figures="docs/model-card.md")
    model.save(output)
    click.echo(f"Wrote {output}. It takes {model.cost}.")


if __name__ == "__main__":
    main()
