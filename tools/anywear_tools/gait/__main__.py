"""`python -m anywear_tools.gait DATA`"""

from pathlib import Path

import click
import numpy as np

from anywear.chain.modules import source_path
from anywear.recordings import load, load_demo
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically
from anywear_core.wearing.follower import network_module
from anywear_tools.archives import find_dataset
from anywear_tools.built_in.people import SCORED, UNUSED
from anywear_tools.built_in.sources import TRAINING_SETS
from anywear_tools.gait.examples import cells_of, simulated_cells
from anywear_tools.gait.fitting import as_module, fit

# Its walks are shorter than a span.
_SETS = tuple(name for name in TRAINING_SETS if name != "sp_sw_har")
# The demo's shoulder exercises teach that a swinging arm need not be walking. These test that.
_SPARED_IN_DEMO = ("p2", "p4", "p6")


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
def main(data: Path) -> None:
    """Fit both gait networks to the sets in the folder DATA, and write them into shared/."""
    rng = np.random.default_rng(0)
    cells = list(simulated_cells(rng))
    try:
        for name in feedback.progress(_SETS, "Measuring", len(_SETS)):
            spared = f"{SCORED.get(name, '')} {UNUSED.get(name, '')}".split()
            recordings = load(find_dataset(data, name))
            cells += cells_of([each for each in recordings if each.person not in spared], rng)
        cells += cells_of([r for r in load_demo() if r.person not in _SPARED_IN_DEMO], rng)
    except AnywearError as error:
        raise click.ClickException(str(error)) from None
    for axes in (3, 6):
        path = source_path(network_module(axes))
        assert path is not None
        write_atomically(path, as_module(fit(cells, axes, rng)))
        feedback.note(f"Wrote {path}.")


if __name__ == "__main__":
    main()
