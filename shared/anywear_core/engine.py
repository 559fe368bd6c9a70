"""The chain, from samples to results: resample, estimate orientation, recognise.

Each recogniser that the model names is a module with a class `Recogniser`:

    Recogniser(tables, results)     .labels
    .restart(start_ms)              the next frame is at start_ms, and follows no other
    .push(frame)                    may append (start_ms, end_ms, label, percent, is_event)

A window's result goes on with worn_at, posture, steps, repetitions, those in the present set, and
whether it is motionless. A call costs as much as a frame's arithmetic, so a model of activities
alone gets its frames in batches, as `.push(frames, count)`.
"""

from anywear_core import orientation
from anywear_core.frame import FRAME_INTS
from anywear_core.native import const
from anywear_core.resample import ROOM, WEIGHTS, Resampler, fill
from anywear_core.tables import DamagedFile, ints, text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_core.tables import Tables

FRAME_MS = 40
CHAIN_VERSION = 1  # of the arithmetic and table names; a model states the one that it expects

_BATCH_FRAMES = const(17)


def core_module(name: str) -> "Any":
    """Import one module of this package, so that only what a model names takes up memory."""
    return __import__("anywear_core." + name, None, None, ["_"])


class Engine:
    def __init__(self, tables: "Tables", rate_mhz: int) -> None:
        version, frame_ms, axes = tables["chain"]
        if version != CHAIN_VERSION or frame_ms != FRAME_MS:
            raise DamagedFile("made for another version of the firmware")
        self.uses_mag = axes > 6
        self.results: list[Any] = []
        names = text(tables["recognisers"]).split()
        # These first: their large buffers must find the room that the self-test's have left.
        self.recognisers = [core_module(name).Recogniser(tables, self.results) for name in names]
        room = _BATCH_FRAMES if names == ["activity"] else 1
        estimator = text(tables["estimator"])
        self._resampler = Resampler(rate_mhz, room, estimator == "dozing")
        self._estimate = core_module(estimator).update
        self._estimator_state = ints(orientation.STATE_INTS)
        self.frames = ints(room * FRAME_INTS)
        self._pushes = [recogniser.push for recogniser in self.recognisers]
        self.labels = [label for part in self.recognisers for label in part.labels]
        self.restart(0)

    def set_rate(self, rate_mhz: int) -> None:
        self._resampler.set_rate(rate_mhz)

    def restart(self, start_ms: int) -> None:
        """After a gap: forget everything. The next sample is at `start_ms`."""
        self._resampler.restart()
        for index in range(orientation.STATE_INTS):
            self._estimator_state[index] = 0
        for recogniser in self.recognisers:
            recogniser.restart(start_ms)

    def push(self, samples: "Any", count: int) -> None:
        """Take `count` samples of nine ints. Allocates nothing until a result is due."""
        state, history, frames = self._resampler.state, self._resampler.history, self.frames
        made = room = state[ROOM]
        while made == room:
            made = fill(state, history, samples, count, WEIGHTS, frames)
            self._estimate(self._estimator_state, frames, made)
            if room > 1:
                self._pushes[0](frames, made)
            elif made:
                for push in self._pushes:
                    push(frames)
