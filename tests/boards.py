"""Virtual boards for tests: blank or already flashed, and much faster than real time."""

import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear.board import flash
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.board.record.samples import SampleStream
from anywear.board.stream.streaming import Watch
from anywear.board.virtual import VirtualBoard, in_turn
from anywear.board.virtual.interpreter import find_interpreter
from anywear.model import Model
from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recordings import load_demo
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from anywear_core import tables

FAST = 10_000
PATIENCE_SECONDS = 180
GRAVITY = np.array([0, 0, 9.80665])
FIELD = np.array([0, 20, -44.0])


def require_virtual_board():
    try:
        find_interpreter()
    except AnywearError as error:
        pytest.skip(str(error))


@cache
def wrist_recordings():
    require_virtual_board()  # the same extra brings the recordings
    return [recording for recording in load_demo() if recording.position == "right_wrist"]


def wrist_model(accel_only=False):
    return _wrist_model(accel_only)


@cache
def _wrist_model(accel_only):
    taught = [r for r in wrist_recordings() if r.person in ("p2", "p3", "p4", "p5")]
    return train(
        taught, Recipe(classifier="logistic", accel_only=accel_only, jobs=1), validate=False
    )


@cache
def exercises(seconds_each=15):
    """A person whom the model has not seen, doing each exercise in turn."""
    own = [r for r in wrist_recordings() if r.person == "p1"]
    return in_turn([r.rows(slice(100, 100 + seconds_each * 50)) for r in own])


def relabelled(model, rename):
    labels = "\n".join(map(rename, model.labels)).encode()
    parts = model.tables | {"activity.labels": labels}
    return Model.assemble(parts, model.recognisers, model.axes, model.estimator)


def padded(model, size):
    """It takes so many bytes on the board."""
    content = model.device_bytes()
    more = max(0, size - len(content))

    class Padded(Model):
        def device_bytes(self):
            return tables.pack(self.tables | {"padding": bytes(more)})

    return Padded(model.tables)


def turning(time, rotations):
    """What a perfect nine-axis sensor reads while it is turned on the spot."""
    steps = (rotations[:-1].inv() * rotations[1:]).as_rotvec() / np.diff(time)[:, None]
    seen = rotations.inv()
    return Recording(time, seen.apply(GRAVITY), np.vstack([steps, steps[-1]]), seen.apply(FIELD))


def swaying(seconds=40):
    time = np.arange(seconds * 50) / 50
    angles = np.sin(2 * np.pi * np.outer(time, [0.15, 0.2, 0.25]) + [0, 1, 2])
    return turning(time, Rotation.from_rotvec(angles))


def lying_still(seconds=10):
    return turning(np.arange(seconds * 50) / 50, Rotation.identity(seconds * 50))


@contextmanager
def blank_board(recording=None, chip="lsm6dsox", image=b"", **options):
    require_virtual_board()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "flash")
        path.write_bytes(image)
        recording = exercises() if recording is None else recording
        options = {"speed": FAST, "flash_image": path} | options
        with VirtualBoard(recording, chip, **options) as board:
            yield board


def flashed_image(accel_only=False, chip=""):
    return _flashed_image(accel_only, chip)


@cache
def _flashed_image(accel_only, chip):
    with blank_board(chip=chip or "lsm6dsox", speed=200, flash_kb=640) as board:
        flash(wrist_model(accel_only), board.port)
        return board.flash_image.read_bytes()


def flashed_board(recording=None, chip="lsm6dsox", **options):
    """It has `wrist_model`, and waits at its prompt until it is reset."""
    return blank_board(recording, chip, flashed_image(), **{"autostart": False} | options)


@dataclass
class Heard:
    results: list = field(default_factory=list)
    warnings: list = field(default_factory=list)

    def warned(self, words):
        return any(words in warning for warning in self.warnings)


def listen(board, seconds):
    """Press reset, and follow the board until a result ends at or after `seconds`."""
    heard, deadline = Heard(), time.monotonic() + PATIENCE_SECONDS
    speed, board.speed = board.speed, 0.01  # so that no line comes from before the reset
    with Listener(board.port) as listener:
        board.speed = speed
        board.press_reset()
        for result in Watch(listener, PATIENCE_SECONDS, heard.warnings.append):
            assert time.monotonic() < deadline, heard
            if result:
                heard.results.append(result)
                if result.end >= seconds:
                    return heard


def agreement(results, expected):
    """The share of the expected windows for which the nearest result has the same label."""
    starts = np.array([result.start for result in results])
    nearest = [results[np.abs(starts - window.start).argmin()] for window in expected]
    pairs = zip(nearest, expected, strict=True)
    return np.mean([a.label == b.label and abs(a.start - b.start) < 0.5 for a, b in pairs])


def take_samples(board, seconds):
    with Repl(board.port) as repl:
        stream = SampleStream(repl)
        return stream.take(seconds), stream


def mpremote(port, *arguments):
    command = [sys.executable, "-m", "mpremote", "connect", port, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def put(board, files):
    with Repl(board.port) as repl:
        for path, content in files.items():
            repl.call("make_folders", path)
            repl.write(path, content)


def files_on(board, *paths):
    """Size and checksum, by path."""
    with Repl(board.port) as repl:
        return repl.call("digests", *paths or repl.call("os.listdir"))
