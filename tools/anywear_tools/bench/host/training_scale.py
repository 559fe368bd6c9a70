"""Times `train` on DSADS's right leg, and on ten times as much."""

import resource
import time
from dataclasses import replace
from pathlib import Path

import click

from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recordings import load
from anywear_tools.archives import find_dataset
from anywear_tools.markdown import row, table


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    everything = [replace(each, mag=None) for each in load(find_dataset(data, "dsads"))]
    leg = [each for each in everything if each.position == "right_leg"]
    twins = [replace(r, accel=-r.accel, person=f"{r.person} mirrored") for r in everything]
    print(table(("Hours", "CPU time", "Peak memory"), []))
    for recordings in (leg, everything + twins):
        started = time.process_time()
        train(recordings, Recipe(jobs=1))
        hours = sum(each.duration for each in recordings) / 3600
        peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6  # kB, on Linux
        print(row([f"{hours:.0f}", f"{time.process_time() - started:.0f} s", f"{peak_gb:.1f} GB"]))


if __name__ == "__main__":
    main()
