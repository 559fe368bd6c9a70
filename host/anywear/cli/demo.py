"""`anywear demo`"""

from pathlib import Path

import click


@click.command()
@click.argument("data", required=False, type=click.Path(path_type=Path))
@click.option("--person", metavar="NAME", help="Who is left out and replayed. Default: the first.")
@click.option("--position", metavar="NAME", help="Use this place on the body alone.")
@click.option("--speed", type=click.FloatRange(0.1, 10_000), default=25, help="1 is real time.")
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Fixes the random orientation.")
@click.option(
    "--report", type=click.Path(path_type=Path), metavar="PAGE", help="The diary, as a web page."
)
def command(
    data: Path | None,
    person: str | None,
    position: str | None,
    speed: float,
    seed: int | None,
    report: Path | None,
) -> None:
    """Train, flash a virtual board, stream its labels beside the truth, and collect its diary.

    Without DATA, it uses real recordings of shoulder exercises, from `anywear[demo]`.
    """
    from anywear.cli.options.reading import read_all
    from anywear.cli.views.demo import run_demo
    from anywear.cli.views.diary import check_report, write_report
    from anywear.diary import as_text
    from anywear.recordings import ReadOptions, load_demo
    from anywear.support.errors import AnywearError

    check_report(report)
    reading = ReadOptions(positions=(position,) if position else ())
    recordings = read_all([data], reading) if data else load_demo(reading)
    if not recordings:
        raise AnywearError("The demo's positions are left_wrist and right_wrist.")
    days = run_demo(recordings, person or recordings[0].person, speed, seed)
    click.echo(as_text(days))
    write_report(report, days)
