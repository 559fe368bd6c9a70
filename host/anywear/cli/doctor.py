"""`anywear doctor`"""

import click

from anywear.cli.options.board import port_option
from anywear.support.errors import AnywearError


@click.command()
@port_option
def command(port: str | None) -> None:
    """Check the port, MicroPython, firmware, model, memory, chip, rate and gravity."""
    from anywear.board.checkup import examine

    failed = []
    for finding in examine(port):
        click.echo(f"{finding.verdict:<5} {finding.subject:<12} {finding.text}")
        if finding.verdict == "FAIL":
            failed.append(finding.subject)
    if failed:
        raise AnywearError(f"Failed: {', '.join(failed)}. Each FAIL line says what to do.")
