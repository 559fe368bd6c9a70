"""`anywear convert`, `inspect` and `datasets`."""

import json
import shutil
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest
from click.testing import CliRunner

from anywear.cli import anywear as group
from anywear.recordings import load, write_native
from anywear.support.errors import AnywearError
from tests.command_line import anywear
from tests.exports import G, assert_same, lines, motion, read, save
from tests.host.recordings.test_published import dsads

M = motion()
EXPORT = lines(
    "millis,accX,accY,accZ,gyroX,gyroY,gyroZ", M.time * 1000, M.accel / G, np.degrees(M.gyro)
)


def run(*arguments):
    """In this process, which is far quicker."""
    return CliRunner().invoke(group, list(map(str, arguments)), catch_exceptions=False)


def test_convert_says_what_it_inferred_and_overwrites_nothing(tmp_path):
    export, output = save(tmp_path / "log.txt", EXPORT), tmp_path / "ann" / "walk.csv"
    done = anywear("convert", export, "-o", output)
    assert "acceleration is in g" in done.stderr and not done.stdout
    assert output.read_text().startswith("time,ax,ay,az,gx,gy,gz\n")
    assert_same(found := read(output), M, "accel gyro")
    assert set(found.labels) == {"walk"}
    assert "--force" in anywear("convert", export, "-o", output, expect_failure=True).stderr
    run("convert", export, "-o", output, "--force", "--label", "run")
    assert set(read(output).labels) == {"run"}
    assert run("convert", export, "--label", "run").stdout == output.read_text()
    with pytest.raises(AnywearError, match="the file to convert"):
        run("convert", export, "-o", export, "--force")


def test_convert_writes_several_recordings_as_a_data_folder(tmp_path):
    dsads(source := tmp_path / "set")
    with pytest.raises(AnywearError, match=r"5 recordings.*--position \(torso"):
        run("convert", source, "-o", tmp_path / "one.csv")
    run("convert", source, "-o", tmp_path / "data")
    before, after = (
        {(r.person, r.position, r.take, r.labels[0]) for r in load(path)}
        for path in (source, tmp_path / "data")
    )
    assert before == after


def test_inspect_shows_gaps_clipping_and_minutes(tmp_path):
    long = motion(seconds=60, vigour=2)
    clipped = replace(long, gyro=long.gyro.clip(-4.36, 4.36))
    write_native(clipped.rows(np.r_[:500, 505:1000, 1100:3000]), tmp_path / "ann" / "a.csv")
    write_native(replace(long, labels=None), tmp_path / "bob" / "sit\x1b[2J.csv")
    facts = json.loads(run("inspect", tmp_path, "--json").stdout)
    ann, bob = facts["recordings"]
    assert (ann["rate"], ann["duration"]) == pytest.approx((50, 60))
    assert ann["bridged_gaps"] == 1 and ann["long_gaps"] == [pytest.approx([19.98, 2.02])]
    assert (
        ann["sensors"][1]["clipped"]
        == (np.abs(read(tmp_path / "ann").gyro) >= 4.3596).any(1).sum()
        > 0
    )
    assert bob["sensors"][1]["clipped"] == 0
    assert facts["minutes"]["run"] == {"ann": pytest.approx(0.5)}
    shown = run("inspect", tmp_path).stdout
    assert all(part in shown for part in ("50 Hz", "rad/s", "gyroscope clipped", "0.50", "bob"))
    assert "\x1b" not in shown


def test_inspect_draws_signals_labels_and_predictions(tmp_path):
    from anywear.model import load_model
    from anywear.model.prediction import predict

    write_native(recording := motion(seconds=14), tmp_path / "a $x^$.csv")
    run("inspect", tmp_path, "--plot", tmp_path / "a.svg")
    picture = (tmp_path / "a.svg").read_text()
    texts = ["angular rate", "walk", "predicted", predict(load_model(), recording)[-1].label]
    assert all(f"<!-- {text} -->" in picture for text in texts)


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    dsads(tmp_path / "set")
    shutil.make_archive(tmp_path / "served" / "dsads", "zip", tmp_path / "set")
    (tmp_path / "served" / "broad.zip").write_text("<html>Moved</html>")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield ["--mirror", f"http://127.0.0.1:{server.server_port}", "-o", tmp_path / "sets"]
        server.shutdown()


def test_datasets_lists_sources_and_licences():
    shown = run("datasets").stdout
    for part in ("dsads", "perneel", "motionsense", "sp_sw_har", "utd_mhad", "broad", "CC BY 4.0"):
        assert part in shown


def test_a_download_is_ready_to_read_and_keeps_its_credit(mirror, tmp_path):
    folder = tmp_path / "sets" / "dsads"
    assert run("datasets", "--download", "DSADS", *mirror).stdout.strip() == str(folder)
    assert len(load(folder)) == 5 and "Barshan" in (folder / "CREDIT.md").read_text()
    with pytest.raises(AnywearError, match="already exists"):
        run("datasets", "--download", "dsads", *mirror)


@pytest.mark.parametrize(
    ("name", "message"),
    [("perneel", "licence"), ("motionsense", "404"), ("broad", "damaged"), ("dsad", "Choose from")],
)
def test_a_failed_download_leaves_nothing(name, message, mirror, tmp_path):
    with pytest.raises(AnywearError, match=message):
        run("datasets", "--download", name, *mirror)
    assert not list(tmp_path.glob("sets/*"))
