"""`anywear datasets`"""

from pathlib import Path

import click

from anywear.support import feedback
from anywear.support.errors import AnywearError


@click.command()
@click.argument("names", nargs=-1)
@click.option("--download", "fetch", is_flag=True, help="Download and unpack the named sets.")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default="datasets",
    show_default=True,
    help="The folder that the sets go into.",
)
@click.option(
    "--mirror", envvar="ANYWEAR_MIRROR", metavar="URL", help="Fetch URL/NAME.zip instead."
)
def command(names: tuple[str, ...], fetch: bool, output: Path, mirror: str | None) -> None:
    """Say where the public data sets come from, and download those whose licence allows it."""
    from anywear.recordings.published.catalogue import DATA_SETS
    from anywear.recordings.published.download import download

    keys = [name.lower().replace("-", "_") for name in names]
    if unknown := [key for key in keys if key not in DATA_SETS]:
        raise AnywearError(
            f"{unknown[0]} is no known data set. Choose from {', '.join(DATA_SETS)}."
        )
    if fetch and not keys:
        raise AnywearError("Name the sets to download, as in: anywear datasets --download dsads")
    for each in (DATA_SETS[key] for key in keys or DATA_SETS):
        if fetch:
            click.echo(download(each, output, mirror))
            feedback.note(f"Credit {each.citation}.")
            continue
        how = f"anywear datasets --download {each.name}" if each.zip_url else "by hand, from there"
        how += "; then convert it, as docs/datasets.md says" * each.needs_converting
        click.echo(
            f"{each.name}\n  {each.contents}\n  From {each.credit}, {each.page}\n"
            f"  Licence: {each.terms}\n  Download: {how}\n"
        )
