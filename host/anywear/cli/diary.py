"""`anywear diary`"""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.board import port_option
from anywear.cli.options.reading import reading_options
from anywear.support import feedback
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    from anywear.diary import Day, Start
    from anywear.recordings import ReadOptions

_USUAL_DAYS = 7


@click.command()
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@port_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--csv", "in_rows", is_flag=True, help="Print a row for each bout and event.")
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    metavar="PAGE",
    help="Also write a web page, with a timeline for each day.",
)
@click.option(
    "--start",
    "starts",
    multiple=True,
    metavar="[PART=]TIME",
    help='When the latest undated part began, as 08:30 or "2025-06-01 08:30"; or another, as '
    "3=08:30. Recordings are parts 1, 2 and so on.",
)
@click.option(
    "--days",
    "day_count",
    type=click.IntRange(1),
    metavar="N",
    help=f"Only the latest N days. Default: {_USUAL_DAYS} of a board, and all of recordings.",
)
@click.option("--saved", is_flag=True, help="Show what has been collected, without a board.")
@click.option(
    "--store",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Where collected diaries are kept. Default: anywear's folder among your user data.",
)
@click.option("--erase", is_flag=True, help="Clear the board's diary once it is collected.")
@click.option(
    "--model",
    "model_path",
    type=click.Path(path_type=Path),
    help="For recordings. Default: the built-in model.",
)
@reading_options
def command(
    files: tuple[Path, ...],
    port: str | None,
    as_json: bool,
    in_rows: bool,
    report: Path | None,
    starts: tuple[str, ...],
    day_count: int | None,
    saved: bool,
    store: Path | None,
    erase: bool,
    model_path: Path | None,
    reading: "ReadOptions",
) -> None:
    """Collect the board's diary and show the day; or make the same diary from recordings."""
    from anywear import diary
    from anywear.cli.views.diary import check_report, write_report

    _refuse_together({"--json": as_json}, {"--csv": in_rows})
    _refuse_together({"--saved": saved}, {"--port": port, "--erase": erase})
    _refuse_together({"recordings": files}, {"--port": port, "--erase": erase, "--saved": saved})
    if model_path and not files:
        raise click.UsageError("--model is for recordings. A board uses the model that it has.")
    check_report(report)
    given = [diary.Start.parse(text) for text in starts]
    if files:
        from anywear.model import load_model

        model = load_model(model_path) if model_path else None
        days = diary.recorded_days(files, model, reading, given)
    else:
        days = _board_days(store or diary.default_store(), port, saved, erase, given)
    shown = days if files and not day_count else diary.latest(days, day_count or _USUAL_DAYS)

    if as_json:
        click.echo(json.dumps(diary.as_data(shown), ensure_ascii=False))
    elif in_rows:
        click.echo(diary.as_csv(shown), nl=False)
    elif shown:
        click.echo(diary.as_text(shown))
    if not days and not files:
        feedback.note("The diary is empty so far. Wear the board for a while, and collect again.")
    if len(shown) < len(days) and not day_count:
        feedback.note(f"Earlier days are kept too: --days {len(days)} shows them all.")
    if not files and any(not day.midnight for day in shown):
        feedback.note("A board loses the time with its power. --start gives a part its date.")
    write_report(report, shown)


def _board_days(
    store: Path, port: str | None, saved: bool, erase: bool, starts: "list[Start]"
) -> "list[Day]":
    from anywear.diary import stored_days
    from anywear.diary.store import boards_in

    if not saved:
        from anywear.board import collect_diary

        return collect_diary(store, port, starts=starts, erase=erase)
    if not (boards := boards_in(store)):
        raise AnywearError(f"No diary is in {store}. Plug the board in, and leave out --saved.")
    for other in boards[1:]:
        feedback.note(f"This is the board last collected. For another: --store {other}")
    return stored_days(store, starts)


def _refuse_together(these: dict[str, object], those: dict[str, object]) -> None:
    one, other = ([name for name, value in given.items() if value] for given in (these, those))
    if one and other:
        raise click.UsageError(f"Give {one[0]} or {other[0]}, not both.")
