"""Diaries made of results that are written out by hand."""

from anywear.diary.blocks import contents, sound_blocks
from anywear.diary.part import Part
from anywear_core.bouts import BLOCK_MS, Scribe

LABELS = ["still", "walking", "squat", "wave"]
WINDOW_MS, HOP_MS = 4000, 2500


class Script:
    """Feeds a `Scribe` as a board does."""

    def __init__(self, labels=LABELS, part=0xABC):
        self.scribe = Scribe(labels, part)
        self.blocks = []
        self.now_ms = self.steps = self.repetitions = 0
        self._due_ms = BLOCK_MS

    def does(self, label, seconds, posture="", steps=0, place="thigh", motionless=False):
        """`steps` are for each window."""
        for _ in range(round(seconds * 1000 / HOP_MS)):
            self.steps += steps
            self._window(label, place, posture, 0, motionless)
        return self

    def counts(self, label, *in_set):
        """A window for each of these numbers of repetitions in the set so far."""
        for count in in_set:
            before = getattr(self, "_in_set", 0)
            self.repetitions += count - before if count >= before else count
            self._window(label, "thigh", "", count, False)
        return self

    def event(self, label):
        self.scribe.add((self.now_ms - 1000, self.now_ms, label, 90, True), None)
        return self

    def pauses(self, seconds):
        self.now_ms += WINDOW_MS - HOP_MS + round(seconds * 1000)
        return self

    def flush(self, is_last=False):
        self.scribe.cut(is_last)
        self.blocks.append(self.scribe.block(len(self.blocks) + 1, len(self.blocks) % 32 == 0))
        self.scribe.turn_page()
        return self

    def content(self):
        return b"".join(self.flush(True).blocks)

    def part(self, number=1, start=None):
        return Part(number, f"Part {number}", *contents(sound_blocks(self.content())[0]), start)

    def _window(self, label, place, posture, in_set, motionless):
        result = self.now_ms, self.now_ms + WINDOW_MS, label, 90, False
        self.scribe.add(result, (place, posture, self.steps, self.repetitions, in_set, motionless))
        self.now_ms += HOP_MS
        self._in_set = in_set
        if self.now_ms >= self._due_ms:
            self._due_ms = self.now_ms + BLOCK_MS
            self.flush()


def a_morning(labels=LABELS, part=0xABC):
    """Something of everything."""
    still, walking, squat, wave = labels
    script = Script(labels, part).does(walking, 100, steps=4, place="").does(walking, 200, steps=4)
    script.does(still, 600, "resting").event(wave).does(still, 100, "standing").pauses(18.5)
    script.counts(squat, 0, 5, 6, 8).does("unknown", 10)
    return script.does(still, 3700, place="", motionless=True)


def spans(bouts):
    return [(bout.start, bout.end, bout.label) for bout in bouts]
