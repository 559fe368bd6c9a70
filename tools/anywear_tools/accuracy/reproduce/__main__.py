"""`python -m anywear_tools.accuracy.reproduce DATA`"""

from pathlib import Path

import click

from anywear.research.comparison.cache import Cache, default_folder
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import check_writable, write_atomically
from anywear_tools.accuracy.reproduce.page import write_up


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
    feedback.note(f"Wrote {output}.")


if __name__ == "__main__":
    main()
