"""`python -m anywear_tools.reproduce DATA`"""

from pathlib import Path

import click

from anywear import console
from anywear.comparison.cache import Cache, default_folder
from anywear.errors import AnywearError
from anywear.files import check_writable, write_atomically
from anywear_tools.reproduce.page import write_up


@click.command()
@click.argument("data", type=click.Path(path_type=Path), default=Path("../shared/data"))
@click.option("-o", "--output", type=click.Path(path_type=Path), default="docs/reproduction.md")
@click.option("--cache/--no-cache", default=True, help="Reuse and keep finished results.")
@click.option("--jobs", type=click.IntRange(1, 256), help="Default: one for each core.")
def main(data: Path, output: Path, cache: bool, jobs: int | None) -> None:
    """Run the papers' studies on the sets in the folder DATA."""
    try:
        check_writable(output)
        text = write_up(data, Cache(default_folder() if cache else None), jobs or -1)
    except AnywearError as error:
        raise click.ClickException(str(error)) from None
    write_atomically(output, text)
    console.note(f"Wrote {output}.")


if __name__ == "__main__":
    main()
