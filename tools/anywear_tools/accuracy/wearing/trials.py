"""Recordings of chosen people, and what the built-in model says of them in the field."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from anywear.chain.field import draw_for, in_the_field
from anywear.evaluation.validation import SEEDS
from anywear.model import Model, load_model
from anywear.model.prediction import predict
from anywear.recognisers.activity.walks import led_in, trials_after_a_walk, walks_in
from anywear.recognisers.results import Prediction
from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording, on_axes
from anywear_tools.archives import find_dataset

_WINDOW_FRAMES = 125  # the longest that a model has


@dataclass(frozen=True)
class Trials:
    folder: Path
    people: dict[str, str]  # by data set, as in `built_in/people.py`
    seeds: int = SEEDS
    model: Model = field(default_factory=load_model)

    def recordings(self, source: str, *positions: str) -> list[Recording]:
        options = ReadOptions(people=tuple(self.people[source].split()), positions=positions)
        found = load(find_dataset(self.folder, source), options)
        return [on_axes(each, 3 if each.gyro is None else 6) for each in found]

    def worn(self, recording: Recording, like: Recording | None = None) -> Iterator[Recording]:
        """Once for each seed. Recordings that are `like` one other share its draws."""
        for seed in range(self.seeds):
            yield in_the_field(recording, draw_for(recording if like is None else like, seed))

    def after_a_walk(self, recordings: Sequence[Recording]) -> Iterator[tuple[str, Prediction]]:
        """Each window's true label and result, where 30 s of the wearer's walk came first."""
        for trial in trials_after_a_walk(recordings, _WINDOW_FRAMES, walks_in(recordings)):
            assert trial.walk is not None
            for label, rows in trial.take[0].spans():
                stretch = trial.take[0].rows(rows)
                for copy in self.worn(led_in(trial.walk, stretch), like=trial.walk):
                    windows = predict(self.model, copy)
                    yield from ((label, w) for w in windows if w.start > stretch.time[0] - 1)
