"""`anywear methods` and `anywear transform`."""

import io
import json
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from click.testing import CliRunner
from scipy.spatial.transform import Rotation

from anywear.chain.transforms import TRANSFORMS
from anywear.cli import anywear as cli
from anywear.recordings import write_native
from anywear.support.errors import AnywearError
from tests.command_line import anywear
from tests.limb import Limb


def run(*arguments):
    done = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def transformed(method, *arguments):
    return pl.read_csv(io.StringIO(run("transform", "--method", method, *arguments)))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, whole = tmp_path_factory.mktemp("files"), Limb().recording(12, 50, label="=walk")
    recordings = {
        "whole": whole,
        "rotated": Limb().recording(12, 50, Rotation.from_rotvec([1, 2, -1]), label="=walk"),
        "other": Limb(3, hertz=1.3).recording(12, 50),
        "six": replace(whole, mag=None),
        "three": replace(whole, mag=None, gyro=None),
        "gap": whole.rows(np.flatnonzero((whole.time < 2) | (whole.time >= 4))),
        "tiny": whole.rows(slice(3)),
    }
    for name, recording in recordings.items():
        write_native(recording, folder / f"{name}.csv")
    return {name: folder / f"{name}.csv" for name in recordings}


def test_methods_says_what_each_needs_and_does():
    lines = {
        line.split()[0]: line for line in reversed(anywear("methods").stdout.splitlines()) if line
    }
    assert {*TRANSFORMS, "u-svd", "vqf", "omp", "wu"} <= set(lines)
    assert all(word in lines["earth"] for word in ("rotation", "magnetometer", "yes"))
    assert "heading" not in lines["earth"] and " no " in lines["omp"]
    assert json.loads(run("methods", "--json"))["transforms"][0]["needs"] == [
        "accelerometer",
        "gyroscope",
    ]


@pytest.mark.parametrize("name", TRANSFORMS)
def test_every_method_prints_the_whole_recording(name, files):
    found, turned = (transformed(name, files[each]) for each in ("whole", "rotated"))
    assert found.columns[0] == "time" and set(found["label"]) == {"'=walk"}
    assert found["time"][0] == 0 and found["time"][-1] > 11.7
    difference = np.abs((found.drop("label") - turned.drop("label")).to_numpy()).mean()
    assert (difference < 0.01) == ("rotation" in TRANSFORMS[name].invariant)


def test_values_are_in_the_projects_units(files):
    earth, levelled = (transformed(name, files["whole"]) for name in ("earth", "levelled"))
    assert earth["a_up"].mean() == pytest.approx(9.81, abs=0.1)
    assert earth["m_up"].mean() == pytest.approx(-42, abs=1)
    assert (
        levelled["g_norm"] - transformed("norm", files["whole"])["g_norm"][:592:2]
    ).abs().mean() < 0.1


def test_missing_sensors_narrow_a_method_or_refuse_it(files):
    assert transformed("norm", files["three"]).columns == ["time", "a_norm", "label"]
    with pytest.raises(AnywearError, match="magnetometer is missing"):
        transformed("earth", files["six"])


def test_gaps_stay_gaps(files):
    assert transformed("svd", files["gap"])["time"].diff().max() == pytest.approx(2.02)


def test_u_svd_takes_files_in_any_order(files):
    one, other = (
        transformed("u-svd", *[files["whole"], files["other"]][::step]) for step in (1, -1)
    )
    assert np.allclose(one.drop("label"), other.drop("label"), atol=1e-5) and "u2_mz" in one


@pytest.mark.parametrize(
    ("method", "names", "message"),
    [
        ("erth", ["whole"], "Did you mean earth"),
        ("svd", ["tiny"], "tiny.csv"),
        ("raw", ["whole", "other"], "Give one file"),
        ("u-svd", ["whole"], "a file for each"),
    ],
)
def test_mistakes_are_explained(method, names, message, files):
    with pytest.raises(AnywearError, match=message):
        transformed(method, *map(files.get, names))


def test_output_overwrites_no_recording(files):
    with pytest.raises(AnywearError, match="already exists"):
        transformed("raw", files["whole"], "-o", files["other"])
