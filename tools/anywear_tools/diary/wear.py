"""A virtual board wears a stitched day with no computer attached, through three power cuts and a
wrap of its clock. Its diary is then set against that of the same signal as a recording."""

import shutil
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import click
import numpy as np

from anywear.board import collect_diary, flash
from anywear.board.diary.switch import USUAL_DAY_BYTES, diary_files
from anywear.board.link.repl import Repl
from anywear.board.virtual import VirtualBoard
from anywear.cli.views.terminal import Terminal
from anywear.diary import as_data, report_page
from anywear.diary.days import days_of
from anywear.diary.part import Bout, Part
from anywear.diary.recorded import recorded_days
from anywear.diary.store import BoardFolder, boards_in
from anywear.model import Model, load_model
from anywear.recordings.native import write_native
from anywear.recordings.recording import Recording
from anywear.support.feedback import Meter, note, shown_to
from anywear.support.files import write_atomically
from anywear.support.text import columns, percent
from anywear_device import paths
from anywear_tools.diary.stitching import DAY_SECONDS, stitched_day

MOST_LOST_SECONDS = 300
LEAST_AGREEMENT = 0.98  # the chip samples at its own instants, and adds its own noise
MOST_STEP_ERROR = 0.02
MOST_SHRINKING_BYTES = 512  # the bouts that wait for a flush take up to this

_FOLDER = Path("build/wear")  # the board's flash, the store and the report stay there
_CUT_HOURS = (7.62, 9.3, 21.44)
_TICKS_PERIOD_MS = 1 << 30
_FAST = 1e9
_SLOW_SECONDS = 20  # of the replay, before a cut
# It runs beside the firmware, which stays as it is.
_BOOT = """import gc, machine
def note(_):
    gc.collect()
    free = gc.mem_free()
    with open("free.txt", "a") as file:
        file.write("%d " % free)
with open("free.txt", "a") as file:
    file.write("; ")
machine.Timer(period={period_ms}, callback=note)
"""


@dataclass
class Life:
    """From one power cut to the next."""

    start: float
    end: float
    on_board: Part = field(init=False)
    on_host: list[Bout] = field(init=False)
    free_bytes: list[int] = field(init=False)

    @property
    def lost_seconds(self) -> float:
        return self.end - self.start - self.on_board.seconds

    def agreement(self, of: str) -> float:
        """The share of the seconds that the board kept in which both say the same."""
        both = np.full((2, self.on_board.seconds), "nothing", object)
        for row, bouts in zip(both, (self.on_board.bouts, self.on_host), strict=True):
            for bout in bouts:
                row[bout.start : bout.end] = getattr(bout, of)
        return float(np.mean(both[0] == both[1]))

    @property
    def steps(self) -> tuple[int, int]:
        """The board's, and the host's in the same time."""
        end = self.on_board.seconds
        kept = (bout.between(0, end) for bout in self.on_host if bout.start < end)
        return sum(bout.steps for bout in self.on_board.bouts), sum(bout.steps for bout in kept)

    @property
    def shrinking_bytes(self) -> int:
        """From the most that was free in its first third to the most in its last."""
        third = max(1, len(self.free_bytes) // 3)
        return max(self.free_bytes[:third]) - max(self.free_bytes[-third:])


def wear(
    recording: Recording, cuts: Sequence[float], model: Model, folder: Path
) -> tuple[list[Life], int]:
    """Also the bytes of the board's diary. `ticks_ms` wraps in the middle of each life."""
    image, ends = folder / "flash", [*cuts, recording.duration - _SLOW_SECONDS]
    with VirtualBoard(recording.rows(slice(5000)), flash_image=image, speed=20) as board:
        flash(model, board.port)
        with Repl(board.port) as repl:
            period_ms = round(min(600, min(np.diff([0, *ends])) / 6) * 1000)
            repl.write("boot.py", _BOOT.format(period_ms=period_ms).encode())
            repl.call("remove", *(paths.DIARY_DAY % day for day in diary_files(repl)))
            image_bytes = image.read_bytes()
    image.write_bytes(image_bytes)  # as it was before the firmware ran again

    lives: list[Life] = []
    for end in ends:
        start = lives[-1].end if lives else 0.0
        first_ticks_ms = _TICKS_PERIOD_MS - round((end - start) * 500)
        worn = _between(recording, start, end + 600)
        with VirtualBoard(
            worn, flash_image=image, idle_speed=_FAST, first_ticks_ms=first_ticks_ms
        ) as board:
            _wait(board, end - start, f"Wearing from hour {start / 3600:.1f}")
            lives.append(Life(start, start + board.hardware.replay_time))
            note(f"The board has run until second {lives[-1].end:.1f}.")
            if end == ends[-1]:
                collect_diary(folder / "store", board.port)
                with Repl(board.port) as repl:
                    size = sum(size for size, _ in diary_files(repl).values())
                    noted = repl.read("free.txt").decode().split(";")[1:]

    parts = BoardFolder(boards_in(folder / "store")[0]).parts()
    for life, part, free in zip(lives, parts, noted[: len(lives)], strict=True):
        write_native(_between(recording, life.start, life.end), path := folder / "life.csv")
        rows = as_data(recorded_days([path], model))["bouts"]
        path.unlink()
        keys = ("start", "end", "label", "posture", "worn_at", "steps")
        life.on_host = [Bout(*(row[key] for key in keys)) for row in rows]
        life.on_board, life.free_bytes = part, list(map(int, free.split()))
    return lives, size


def faults(lives: Sequence[Life]) -> Iterator[str]:
    for number, life in enumerate(lives, 1):
        if life.lost_seconds > (MOST_LOST_SECONDS if life is not lives[-1] else 10):
            yield f"life {number} lost {life.lost_seconds:.0f} s"
        if life.shrinking_bytes > MOST_SHRINKING_BYTES:
            yield f"life {number} lost {life.shrinking_bytes} bytes of memory"
    weights = [life.on_board.seconds for life in lives]
    for of in ("label", "posture"):
        share = np.average([life.agreement(of) for life in lives], weights=weights)
        if share < LEAST_AGREEMENT:
            yield f"the {of}s agree in only {percent(share)} of the time"
    on_board, on_host = np.sum([life.steps for life in lives], axis=0)
    if abs(on_board - on_host) > MOST_STEP_ERROR * on_host:
        yield f"the board counts {on_board} steps, and the host {on_host}"


def _between(recording: Recording, start: float, end: float) -> Recording:
    piece = recording.rows(slice(*np.searchsorted(recording.time, [start, end])))
    return replace(piece, time=piece.time - piece.time[0], labels=None)


def _wait(board: VirtualBoard, seconds: float, description: str) -> None:
    """The board slows down towards the end, so that it stops close to it."""
    with Meter(description, seconds) as meter:
        while (left := seconds - max(board.hardware.replay_time, 0)) > 0:
            board.idle_speed = _FAST if left > 600 else max(5 * left, 1)
            meter.show(seconds - left, f"{left / 60:.0f} min to go")
            time.sleep(0.02)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, path_type=Path))
def main(data: Path) -> None:
    shutil.rmtree(_FOLDER, ignore_errors=True)
    _FOLDER.mkdir(parents=True)
    with shown_to(Terminal()):
        cuts = [hours * 3600 for hours in _CUT_HOURS]
        lives, size = wear(stitched_day(data), cuts, load_model(None), _FOLDER)
    rows = [("Hours", "Lost", "Same label", "Same posture", "Steps", "Host's", "Free, first, last")]
    for life in lives:
        hours = f"{life.start / 3600:.1f} to {life.end / 3600:.1f}"
        shares = (f"{life.agreement(of):.2%}" for of in ("label", "posture"))
        free = f"{life.free_bytes[0]} {life.free_bytes[-1]} ({-life.shrinking_bytes:+})"
        rows.append((hours, f"{life.lost_seconds:.0f} s", *shares, *map(str, life.steps), free))  # type: ignore[arg-type]
    click.echo(columns(rows))
    click.echo(f"{DAY_SECONDS // 3600} hours took {size:,} bytes on the board.")
    write_atomically(
        _FOLDER / "diary.html", report_page(days_of([life.on_board for life in lives]))
    )
    missed = [*faults(lives), *["the diary is too large"] * (size > USUAL_DAY_BYTES)]
    if missed:
        raise click.ClickException("; ".join(missed) + ".")


if __name__ == "__main__":
    main()
