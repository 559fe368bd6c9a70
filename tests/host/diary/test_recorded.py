"""`anywear diary` on recordings."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

from anywear import AnywearError, load, load_model, predict
from anywear.cli.diary import command
from anywear.diary import Start, as_data, recorded_days
from anywear.model.following import count
from anywear.recordings.native import write_native
from anywear.recordings.recording import Recording
from tests.boards import exercises, wrist_model
from tests.command_line import anywear
from tests.paths import FIXTURES


@pytest.fixture(scope="module")
def workout(tmp_path_factory):
    path = tmp_path_factory.mktemp("diary") / "workout.csv"
    write_native(exercises(25), path)
    wrist_model().save(path.with_name("wrist.model"))
    return path


def test_it_agrees_with_predict_and_count(workout):
    page, model = workout.with_name("day.html"), workout.with_name("wrist.model")
    data = json.loads(
        anywear("diary", workout, "--model", model, "--json", "--report", page).stdout
    )
    (recording,) = load(workout)
    for window in predict(wrist_model(), recording):
        (bout,) = [b for b in data["bouts"] if b["start"] <= window.start + 1 < b["end"]]
        assert bout["label"] == window.label
    assert (data["steps"], data["repetitions"]) == count(wrist_model(), recording)
    assert data["repetitions"] > 20
    assert abs(sum(data["seconds"].values()) - recording.duration) < 3
    assert all(label in page.read_text(encoding="utf-8") for label in data["seconds"])


def test_files_follow_one_another_and_one_named_twice_counts_once(workout):
    (other := workout.with_name("other.csv")).write_bytes(workout.read_bytes())
    arguments = [workout, other, workout, "--csv", "--start", "2=2025-06-01 08:00"]
    rows = list(
        csv.DictReader(io.StringIO(CliRunner().invoke(command, map(str, arguments)).stdout))
    )
    assert [row["start"] for row in rows[1:]] == [row["end"] for row in rows[:-1]]
    assert rows[0]["time"].startswith("2025-06-01T08:00:00")
    assert [row["day"] for row in rows].count("2025-06-01") == len(rows) / 2


def test_a_files_own_clock_dates_it_and_two_at_once_are_refused(tmp_path):
    recording = replace(exercises(25), time=exercises(25).time + 1_750_000_000)
    values = np.column_stack([recording.time, recording.accel, recording.gyro])
    paths = [tmp_path / "wrist.csv", tmp_path / "ankle.csv"]
    for path in paths:
        np.savetxt(path, values, "%.3f", ",", header="timestamp,ax,ay,az,gx,gy,gz", comments="")
    (day,) = recorded_days(paths[:1])
    assert day.moment(day.span.start).timestamp() == 1_750_000_000
    with pytest.raises(AnywearError, match="at the same time"):
        recorded_days(paths)
    assert len(recorded_days(paths, starts=[Start.parse("2=2025-01-01 08:00")])) == 2


def test_an_hour_on_a_table_is_not_worn(tmp_path):
    noise = np.random.default_rng(0).normal([0, 0, 9.81], 0.03, (3700 * 25, 3))
    write_native(Recording(np.arange(len(noise)) / 25, noise), path := tmp_path / "table.csv")
    assert as_data(recorded_days([path]))["seconds"] == {"not_worn": pytest.approx(3700, abs=3)}


def test_gestures_are_events():
    path, model = FIXTURES / "release-1/gestures.csv.gz", load_model(FIXTURES / "gestures-1.model")
    spotted = [event.label for event in predict(model, load(path)[0])]
    assert spotted
    assert [event["label"] for event in as_data(recorded_days([path], model))["events"]] == spotted


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("FILE --port x", "not both"), ("--json --csv", "not both"),
        ("--saved --erase", "not both"),
        ("--model m", "is for recordings"), ("FILE --start 08:30", "give the date too"),
        ("--report FILE", "would write over"), ("--saved --store nowhere", "No diary"),
    ],
)  # fmt: skip
def test_mistakes_are_explained(workout, arguments, words):
    given = [str(workout) if word == "FILE" else word for word in arguments.split()]
    done = CliRunner().invoke(command, given)
    assert done.exit_code
    assert words in done.output + str(done.exception)
