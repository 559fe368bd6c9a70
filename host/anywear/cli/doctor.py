"""`anywear doctor`"""

from pathlib import Path

import click

from anywear.cli.options.board import port_option
from anywear.support.errors import AnywearError
from anywear.support.files import check_writable, write_atomically


@click.command()
@port_option
@click.option(
    "--report",
    is_flag=False,
    flag_value="-",
    metavar="[FILE]",
    help="Print a text to paste into a bug report, or write it to a new FILE.",
)
def command(port: str | None, report: str | None) -> None:
    """Check the port, MicroPython, firmware, model, memory, chip, rate and gravity."""
    from anywear.board.bug_report import bug_report
    from anywear.board.checkup import examine

    if report == "-":
        click.echo(bug_report(port), nl=False)
        return
    if report:
        check_writable(Path(report))
        write_atomically(Path(report), bug_report(port), overwrite=False)
        click.echo(f"Wrote {report}.")
        return
    failed = []
    for finding in examine(port):
        click.echo(f"{finding.verdict:<5} {finding.subject:<12} {finding.text}")
        if finding.verdict == "FAIL":
            failed.append(finding.subject)
    if failed:
        raise AnywearError(f"Failed: {', '.join(failed)}. Each FAIL line says what to do.")
