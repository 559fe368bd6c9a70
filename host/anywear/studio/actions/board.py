"""Step 1: choose a board, check it and flash it. Also the state that every step shows."""

from dataclasses import asdict
from typing import Any

from anywear import board as boards
from anywear.board.checkup import examine
from anywear.board.diary.switch import Switch
from anywear.board.install.presets import PRESETS, Settings
from anywear.model import load_model
from anywear.studio.jobs import Job
from anywear.studio.studio import Studio
from anywear.support.names import listed


def state(studio: Studio) -> dict[str, Any]:
    return {
        "folder": str(studio.folder.given),
        "models": studio.folder.models(),
        "presets": list(PRESETS),
        "boards": studio.boards.described(),
        "jobs": {name: lane.job and lane.job.snapshot() for name, lane in studio.lanes.items()},
    }


def stop(studio: Studio, number: int) -> None:
    for lane in studio.lanes.values():
        if lane.job and lane.job.snapshot()["number"] == number:
            lane.job.stop()


def choose_board(studio: Studio, port: str) -> None:
    studio.on_board.clear()
    studio.boards.choose(port)


def wear_virtual(studio: Studio, person: str = "", label: str = "", speed: int = 1) -> None:
    studio.boards.wear(person, label, speed)


def stop_virtual(studio: Studio) -> None:
    studio.on_board.clear()
    studio.boards.stop_virtual()


def check_board(studio: Studio) -> dict[str, Any]:
    port, found = studio.boards.port, list[dict[str, str]]()

    def work(job: Job) -> None:
        job.live = found.copy
        found.extend(map(asdict, examine(port)))

    return studio.on_board.start("check", work)


def flash(
    studio: Studio,
    model: str = "",
    preset: str = "",
    sda: str = "",
    scl: str = "",
    replace_main: bool = False,
    ble: bool = False,
    low_power: bool = False,
    diary: bool = True,
) -> dict[str, Any]:
    port, chosen = studio.boards.port, studio.folder.model(model) or load_model()
    board = listed(PRESETS, preset, "board") if preset else None
    store = studio.folder.diary_store()

    def work(_: Job) -> dict[str, Any]:
        done = boards.flash(
            chosen,
            port,
            board=board,
            settings=Settings(sda=sda, scl=scl),
            replace_main=replace_main or None,
            ble=ble,
            low_power=low_power,
            diary=diary,
        )
        done.diary.keep_start(store)
        return {"chip": done.chip, "labels": done.model.labels, "diary": _diary_note(done.diary)}

    return studio.on_board.start("flash", work)


def _diary_note(switch: Switch) -> str:
    if switch.room_bytes and switch.has_stock_main:
        return "The board keeps a diary. Wear it, then collect the day in step 6."
    return str(switch)


ACTIONS = (state, stop, choose_board, wear_virtual, stop_virtual, check_board, flash)
