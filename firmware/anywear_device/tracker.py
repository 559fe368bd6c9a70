"""Labels for your own program: `Tracker().wait()` blocks, and `Tracker().poll()` does not."""

from collections import namedtuple

from anywear_core.protocol import escape
from anywear_device import MODEL_PATH, heap
from anywear_device.sampler import Sampler
from anywear_device.startup import load_engine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.link import Link

Result = namedtuple("Result", ("start_ms", "end_ms", "label", "confidence", "is_event"))
Wearing = namedtuple(
    "Wearing", ("worn_at", "posture", "steps", "repetitions", "in_set", "motionless")
)

_WEARING_FIELDS = b"end=%d worn_at=%s posture=%s steps=%d repetitions=%d in_set=%d motionless=%d"


class Tracker:
    """Runs the installed model on the sensor. Raises `Fault` if the model cannot be used.

    Without `i2c`, the bus is the one that `anywear flash` set. With a `link`, results and the
    sensor's health also go to the serial port.
    """

    def __init__(
        self, i2c: "Any" = None, link: "Link | None" = None, model_path: str = MODEL_PATH
    ) -> None:
        engine = load_engine(model_path)
        self.labels = engine.labels
        self.wearing = Wearing("", "", 0, 0, 0, False)  # as of the last window
        self.sampler = Sampler(engine, i2c, link)
        self.scribe: Any = None  # the diary's, if one is kept
        self._engine = engine
        self._link = link
        self._open_room = 0
        self._escaped = {label: escape(label) for label in self.labels if escape(label) != label}

    def poll(self) -> "Result | None":
        """The next result, if there is one. Call it at least every 0.3 s."""
        result = self._next()
        if result:  # here, since a larger function's own frame would leave a gap behind
            self._open_room = self._open_room or heap.open_room()
            heap.fill_gaps(self._open_room)
        return result

    def _next(self) -> "Result | None":
        sampler = self.sampler
        sampler.poll()
        results = self._engine.results
        if not results or not sampler.vouches():
            return None
        found = results.pop(0)
        result, details = Result(*found[:5]), found[5:]
        if details:
            self.wearing = Wearing(*details)
            if self._link:  # first, so that a reader has it when the label comes
                self._link.send("wearing", _WEARING_FIELDS % (found[1:2] + details))
        if self._link:
            label: Any = self._escaped.get(result[2], result[2])  # on a board, b"%s" takes text
            fields = b"%d %d %d %s" % (result[0], result[1], result[3], label)
            self._link.send("event" if result[4] else "label", fields)
        if self.scribe:
            self.scribe.add(result, self.wearing)
        return result

    def wait(self) -> Result:
        """Sleep until the next result."""
        while True:
            result = self.poll()
            if result:
                return result
            self.sampler.sleep()
