"""The data folder, which is the studio's only store. Nothing outside it is read or written."""

import os
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from anywear.model import Model, load_model
from anywear.recordings import ReadOptions
from anywear.recordings.labels import marking
from anywear.recordings.reading.loading import survey
from anywear.recordings.recording import Recording, Survey
from anywear.support.errors import AnywearError

MODEL_SUFFIX = ".model"

_DIARY_STORE = ".diary"  # hidden, so that training does not take it for a person


class DataFolder:
    def __init__(self, given: Path) -> None:
        if given.exists() and not given.is_dir():
            raise AnywearError(f"{given} is a file. Name a folder for the recordings.")
        self.given, self.root = given, given.resolve()
        self._lock = threading.Lock()
        self._stamp: list[tuple[str, int, int]] = []
        self._survey = Survey([], [])

    def inside(self, name: str) -> Path:
        path = (self.root / name.replace("\0", "")).resolve()
        if not path.is_relative_to(self.root) or path == self.root:
            raise AnywearError(f"{name!r} is not inside the data folder. Choose another name.")
        return path

    def shown(self, text: str) -> str:
        """With paths as they are from the data folder."""
        return text.replace(f"{self.root}{os.sep}", "")

    def survey(self) -> Survey:
        """It is read again whenever a file has changed."""
        with self._lock:
            if (stamp := self._stamped()) != self._stamp:
                options = ReadOptions(stay_inside=True)
                self._survey = survey(self.root, options) if stamp else Survey([], [])
                self._stamp = stamp
            return self._survey

    def recordings(self) -> dict[str, Recording]:
        """By their paths in the folder, numbered where a file holds several."""
        named, seen = {}, Counter[str]()
        for each in self.survey().recordings:
            seen[name := self.shown(each.source)] += 1
            named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = each
        return named

    def recording(self, name: str) -> Recording:
        if (found := self.recordings().get(name)) is None:
            raise AnywearError(f"The data folder holds no recording {name!r}.")
        return found

    def mark(self, name: str, changes: Sequence[marking.Span]) -> Recording:
        """The other recordings need not be read again."""
        old = self.recording(name)
        self.inside(str(marking.label_file_of(old)))
        if sum(each.source == old.source for each in self._survey.recordings) > 1:
            raise AnywearError(
                f"{name} holds several recordings. Part them with `anywear convert`."
            )
        with self._lock:
            new = marking.mark(old, changes)
            recordings = [new if each is old else each for each in self._survey.recordings]
            self._survey, self._stamp = Survey(recordings, self._survey.findings), self._stamped()
        return new

    def models(self) -> list[str]:
        """The newest first."""
        found = [p for p in self.root.glob(f"[!.]*{MODEL_SUFFIX}") if not p.is_symlink()]
        return [path.name for path in sorted(found, key=lambda path: -path.stat().st_mtime)]

    def model(self, name: str) -> Model | None:
        """None stands for the built-in model that suits the sensor."""
        return load_model(self.inside(name)) if name else None

    def diary_store(self) -> Path:
        store = self.inside(_DIARY_STORE)
        for path in (*store.glob("*"), *store.glob("*/*")):
            self.inside(str(path))
        return store

    @contextmanager
    def arriving(self, name: str) -> Iterator[Path]:
        """A place for an upload, under its own name, since that may be its label."""
        if not name.strip(".") or set(name) & set("/\\\0"):
            raise AnywearError(f"{name!r} is no file name. Drop a single file, or a zip.")
        self.root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".arriving-", dir=self.root) as scratch:
            yield Path(scratch, name)

    def _stamped(self) -> list[tuple[str, int, int]]:
        found = []
        for folder, inner, names in os.walk(self.root):
            inner[:] = [name for name in inner if not name.startswith(".")]
            for name in names:
                if not name.startswith(".") and not name.endswith(MODEL_SUFFIX):
                    facts = os.lstat(path := os.path.join(folder, name))
                    found.append((path, facts.st_mtime_ns, facts.st_size))
        return sorted(found)
