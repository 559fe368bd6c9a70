import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from sklearn.base import clone

import anywear
from anywear.chain.frames import to_frames
from anywear.recognisers.activity.plan import make_plan
from anywear.recordings import write_native
from tests import exercises

PAGE = (Path(__file__).parents[2] / "docs" / "python-api.md").read_text(encoding="utf-8")


def test_the_documented_names_are_the_public_ones():
    documented = set(re.findall(r"^\| `(\w+)", PAGE, re.MULTILINE))
    assert documented == set(anywear.__all__)
    assert all(getattr(anywear, name).__name__ == name for name in anywear.__all__)


def test_importing_the_package_loads_nothing_heavy():
    check = "import sys, anywear.cli; assert not {'numba', 'sklearn'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", check], check=True)


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exercises.data_folder(tmp_path / "data", exercises.of("p5", "p6", "p7"))
    write_native(exercises.of("p1")[0], tmp_path / "today.csv")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL):
        exec(example, names)
    assert anywear.load_model("my.model").labels == list(exercises.DISTINCT)
    assert names["scores"].mean() > 0.8


def test_the_transformers_compute_the_boards_features():
    recordings = exercises.of("p1")
    windows, labels, people = anywear.cut_windows(recordings[:1])
    channels = clone(anywear.PlacementTransform()).fit_transform(windows)
    measuring = anywear.WindowFeatures().fit(channels)
    chain = make_plan(recordings, anywear.Recipe()).chain
    expected = chain.features(to_frames(recordings[0]), 62 * np.arange(len(windows)))
    assert np.array_equal(measuring.transform(channels), expected)
    assert len(set(measuring.get_feature_names_out())) == expected.shape[1]
    assert (set(labels), set(people)) == ({exercises.label_of(recordings[0])}, {"p1"})


@pytest.mark.parametrize("shape", [(3, 125), (3, 125, 6), (3, 126, 13), (3, 5, 13)])
def test_other_shapes_are_refused(shape):
    with pytest.raises(anywear.AnywearError, match=r"shaped|1 to 5 s"):
        anywear.PlacementTransform().transform(np.zeros(shape))
