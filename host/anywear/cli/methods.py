"""`anywear methods`"""

import json

import click


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print the lists as one JSON object.")
def command(as_json: bool) -> None:
    """List every method: what it is invariant to, which sensors it needs, whether it deploys."""
    from anywear.research.methods import listing

    click.echo(json.dumps(listing.catalogue(), ensure_ascii=False) if as_json else listing.text())
