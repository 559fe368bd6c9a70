"""Recognises signs in frames and in the muscle samples that were taken with them.

Whoever samples the muscles writes raw values into the ring `queue`, channel by channel, and adds
their number to `waiting`. Each frame then takes its own 40 ms of them.
"""

from anywear_core import decision, signs
from anywear_core.engine import FRAME_MS, core_module
from anywear_core.features import rescale
from anywear_core.fixed import log2
from anywear_core.native import const
from anywear_core.signs import features, muscles, segmenter, series
from anywear_core.tables import ints, text
from anywear_core.units import ROUND

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_core.tables import Tables

QUEUE_STEPS = const(24)  # the frames' lag, the time between polls, and a sign's arithmetic

_DRIFT_FRAMES = const(125)  # the two streams' clocks are compared over this many
_MOST_LEAD_STEPS = const(6)
_NOISE_FACTOR = const(75)  # a Lehmer generator, whose products fit a small int
_NOISE_MODULUS = const(65537)


class Recogniser:
    def __init__(self, tables: "Tables", results: "list[Any]") -> None:
        self.labels = text(tables["signs.labels"]).split("\n")
        self.emg = emg = tables["signs.emg"]
        self._results = results
        self._listing = tables["signs.features"]
        self._scaling = tables["signs.scaling"]
        self._layout = tables["signs.layout"]
        self._weights = tables["signs.weights"]
        self._sharpness = tables["signs.decision"][0]
        self._score = core_module(text(tables["signs.classifier"])).score

        self.step_ints = emg[signs.PER_STEP] * emg[signs.CHANNELS]
        self._steps = emg[signs.LONGEST] * signs.WINDOW_STEPS
        self.queue = ints(QUEUE_STEPS * self.step_ints)
        self._muscles = bytearray(2 * self._steps * self.step_ints)
        self._motion = ints(self._steps * features.MOTION_INTS)
        self._work = ints(max(self._steps * emg[signs.PER_STEP], self._layout[0]))
        self._baselines = ints(emg[signs.CHANNELS])
        self._stats = ints(series.STATS_INTS)
        self.features = ints(len(self._scaling))
        self._probabilities = ints(len(self.labels))
        self.restart(0)
        self._rehearse()

    def restart(self, start_ms: int) -> None:
        """The next raw sample goes to the start of the queue."""
        emg = self.emg
        self._segmenter = segmenter.initial_state(emg[signs.CEILING], emg[signs.LONGEST])
        for channel in range(len(self._baselines)):
            self._baselines[channel] = muscles.UNPRIMED
        self.waiting = self._taken = self._next = self._energy = self._compared = 0
        self._least_waiting = len(self.queue)
        self._early_frames = signs.LAG_FRAMES
        self._end_ms = start_ms

    def push(self, frame: "Any") -> None:
        if self._early_frames:
            self._early_frames -= 1
            return
        self._end_ms += FRAME_MS
        # The sensor's clock and the timer drift apart: drop a frame, or use one twice.
        if self.waiting >= self.step_ints:
            self._step(frame)
        if self.waiting < self._least_waiting:
            self._least_waiting = self.waiting
        self._compared += 1
        if self._compared == _DRIFT_FRAMES:
            for _ in range(self._least_waiting // self.step_ints - _MOST_LEAD_STEPS):
                self._step(frame)
            self._compared, self._least_waiting = 0, len(self.queue)

    def _step(self, frame: "Any") -> None:
        at, size = self._next, self.step_ints
        for axis in range(features.MOTION_INTS):
            self._motion[at * features.MOTION_INTS + axis] = frame[axis]
        self._energy += muscles.high_pass(
            self.emg, self._baselines, self.queue, self._taken, self._muscles, at * size
        )
        self.waiting -= size
        self._taken = (self._taken + size) % len(self.queue)
        self._next = (at + 1) % self._steps
        if self._next % signs.WINDOW_STEPS == 0:
            windows = segmenter.step(self._segmenter, log2(self._energy + 1))
            self._energy = 0
            if windows:
                self._report(windows * signs.WINDOW_STEPS)

    def _report(self, count: int) -> None:
        since_end = self._segmenter[segmenter.SINCE_END] * signs.WINDOW_STEPS
        self._measure((self._next - since_end - count) % self._steps, count)
        scores, classes = self._probabilities, len(self.labels)
        self._score(self.features, self._layout, self._weights, self._work, scores)
        winner = decision.best(scores, classes)
        decision.softmax(scores, classes, self._sharpness)
        end_ms = self._end_ms - since_end * FRAME_MS
        percent = (scores[winner] * 100 + ROUND) >> 15
        self._results.append(
            (end_ms - count * FRAME_MS, end_ms, self.labels[winner], percent, True)
        )

    def _measure(self, first: int, count: int) -> None:
        listing, out, work, steps = self._listing, self.features, self._work, self._steps
        for channel in {listing[at] for at in range(0, len(listing), 3)}:
            muscle = channel - features.MOTION_CHANNELS
            if muscle < 0:
                length = features.load_motion(self._motion, steps, first, count, channel, work)
            else:
                length = features.load_muscle(
                    self._muscles, self.emg, steps, first, count, muscle, work
                )
            features.describe(
                work, length, channel, listing, len(out), series.COSINES, self._stats, out
            )
        rescale(out, len(out), self._scaling)

    def _rehearse(self) -> None:
        """Measure a made-up sign. The self-test moves no muscles, but it digests `features`."""
        noise = 1
        for index in range(len(self._motion)):
            noise = noise * _NOISE_FACTOR % _NOISE_MODULUS
            self._motion[index] = (noise >> 6) - 512
        for index in range(0, len(self._muscles), 2):
            noise = noise * _NOISE_FACTOR % _NOISE_MODULUS
            self._muscles[index] = noise & 255
            self._muscles[index + 1] = 127 + (noise >> 8 & 1)
        self._measure(0, self._steps)
