"""`anywear demo`"""

from pathlib import Path

import click


@click.command()
@click.argument("data", required=False, type=click.Path(path_type=Path))
@click.option("--person", metavar="NAME", help="Who is left out and replayed. Default: the first.")
@click.option("--position", metavar="NAME", help="Use this body position alone.")
@click.option("--speed", type=click.FloatRange(0.1, 10_000), default=25, help="1 is real time.")
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Fixes the random orientation.")
def command(
    data: Path | None, person: str | None, position: str | None, speed: float, seed: int | None
) -> None:
    """Train, flash a virtual board, and stream its labels beside the truth.

    Without DATA, it uses real recordings of shoulder exercises, from `anywear[demo]`.
    """
    from anywear.cli.options.reading import read_all
    from anywear.cli.views.demo import run_demo
    from anywear.recordings import ReadOptions, load_demo
    from anywear.support.errors import AnywearError

    reading = ReadOptions(positions=(position,) if position else ())
    recordings = read_all([data], reading) if data else load_demo(reading)
    if not recordings:
        raise AnywearError("The demo's positions are left_wrist and right_wrist.")
    run_demo(recordings, person or recordings[0].person, speed, seed)
