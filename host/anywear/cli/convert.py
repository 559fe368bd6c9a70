"""`anywear convert`"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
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
    from anywear.recordings.native import native_text, write_data_folder, write_native
    from anywear.support.text import counted

    if output.is_file() and file.exists() and output.samefile(file):
        raise AnywearError(f"{output} is the file to convert. Choose another name.")
    if output.is_file() and not force:
        raise AnywearError(f"{output} already exists. Choose another name, or give --force.")
    recordings = read_all([file], reading)
    to_stdout = str(output) == "-"
    if not to_stdout and (output.is_dir() or (len(recordings) > 1 and not output.suffix)):
        write_data_folder(recordings, output, force)
        feedback.note(f"Wrote {counted(len(recordings), 'recording')} to {output}.")
        return
    recording = _only(recordings, file)
    if recording.label_is_file_name:  # as a column it would overrule the new file's name
        recording = replace(recording, labels=None)
    if to_stdout:
        for piece in native_text(recording):
            sys.stdout.write(piece)
        return
    write_native(recording, output, force)
    feedback.note(
        f"Wrote {output}: {counted(len(recording), 'sample')} at {recording.rate:.4g} Hz"
        + (", without labels (--label gives one)." if recording.labels is None else ".")
    )


def _only(recordings: list["Recording"], file: Path) -> "Recording":
    if len(recordings) == 1:
        return recordings[0]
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
