"""`anywear convert`"""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, read_long, reading_options
from anywear.support import feedback
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions
    from anywear.recordings.recording import Recording


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, allow_dash=True),
    default="-",
    help="A .csv file, or a folder for several recordings. Default: stdout.",
)
@click.option("--force", is_flag=True, help="Replace files that exist.")
@reading_options
def command(file: Path, output: Path, force: bool, reading: "ReadOptions") -> None:
    """Convert an export (file, folder or zip) to the native format."""
    from anywear.recordings.native import native_text, write_data_folder, write_pieces
    from anywear.support.text import counted

    if output.is_file() and file.exists() and output.samefile(file):
        raise AnywearError(f"{output} is the file to convert. Choose another name.")
    if output.is_file() and not force:
        raise AnywearError(f"{output} already exists. Choose another name, or give --force.")
    to_stdout = str(output) == "-"
    to_one_file = to_stdout or (output.suffix and not output.is_dir())
    pieces: Iterable[Recording] = (to_one_file and read_long(file, reading)) or ()
    if not pieces:
        pieces = recordings = read_all([file], reading)
        if not to_stdout and (output.is_dir() or (len(recordings) > 1 and not output.suffix)):
            write_data_folder(recordings, output, force)
            feedback.note(f"Wrote {counted(len(recordings), 'recording')} to {output}.")
            return
        _require_one(recordings, file)
    written: list[tuple[int, float, bool]] = []  # rows, their rate, and whether they had labels

    def counting() -> Iterator["Recording"]:
        for piece in pieces:
            # As a column, the file's name would overrule the new file's.
            piece = replace(piece, labels=None) if piece.label_is_file_name else piece
            written.append((len(piece), piece.rate, piece.labels is not None))
            yield piece

    if to_stdout:
        for text in native_text(counting()):
            sys.stdout.write(text)
        return
    write_pieces(counting(), output, force)
    _, rate, has_labels = written[0]
    feedback.note(
        f"Wrote {output}: {counted(sum(rows for rows, *_ in written), 'sample')} at {rate:.4g} Hz"
        + ("." if has_labels else ", without labels (--label gives one).")
    )


def _require_one(recordings: list["Recording"], file: Path) -> None:
    """The takes of one file's column are on one clock, and so fit in one file again."""
    if len({(r.source, r.person, r.position) for r in recordings}) == 1 and all(
        earlier.time[-1] < later.time[0] or earlier.take == later.take
        for earlier, later in pairwise(recordings)
    ):
        return
    from anywear.support.text import printable

    choices = [
        f"--{field} ({printable(', '.join(names[:6]))}{', …' if names[6:] else ''})"
        for field in ("person", "position")
        if len(names := list(dict.fromkeys(getattr(r, field) for r in recordings))) > 1
    ]
    raise AnywearError(
        f"{file} holds {len(recordings)} recordings. Give a folder as -o to convert them all, or "
        f"choose one by {' or '.join(['its file', *choices])}."
    )
