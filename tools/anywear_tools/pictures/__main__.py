"""`python -m anywear_tools.pictures DATA [NAME...]`"""

import tempfile
from pathlib import Path

import click
from PIL import Image

from anywear_tools.pictures import chain, day, diagrams, screenshots

_ROOT = Path(__file__).parents[3]
_NAMES = ("diagrams", "chain", "studio", "diary")
_COLOURS = 256  # enough for text and thin lines, in far fewer bytes


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.argument("names", nargs=-1, type=click.Choice(_NAMES))
@click.option(
    "--every-view",
    type=click.Path(path_type=Path),
    help="A folder for each step of the studio, narrow and dark too.",
)
def main(data: Path, names: tuple[str, ...], every_view: Path | None) -> None:
    """Redraw docs/pictures. DATA holds the public sets from which the diary's day is stitched."""
    folder, names = _ROOT / "docs/pictures", names or _NAMES
    folder.mkdir(exist_ok=True)
    if "diagrams" in names:
        drawn = {"layers": diagrams.layers(_ROOT / "pyproject.toml")}
        drawn |= {"wiring": diagrams.wiring(), "places": diagrams.places()}
        for name, content in drawn.items():
            (folder / f"{name}.svg").write_text(content, encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        if "chain" in names:
            chain.draw(Path(scratch, "chain.png"))
        if "studio" in names:
            screenshots.take(Path(scratch), every_view)
        if "diary" in names:
            day.take(data, Path(scratch))
        for path in Path(scratch).glob("*.png"):
            few = (
                Image.open(path)
                .convert("RGB")
                .quantize(_COLOURS, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
            )
            few.save(folder / path.name, optimize=True)


if __name__ == "__main__":
    main()
