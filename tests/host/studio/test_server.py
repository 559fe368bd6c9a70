import json
from dataclasses import replace

import pytest

from anywear import load
from anywear.recordings import write_native
from tests import boards, exercises
from tests.studio import studio


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    first, second, third = exercises.of("p1")
    write_native(first, home / "data/ann/first.csv")
    write_native(second, home / "data/ann/second.csv")
    write_native(third, home / "outside/eve/secret.csv")
    (home / "data/ann/linked.csv").symlink_to(home / "outside/eve/secret.csv")
    (home / "data/eve").symlink_to(home / "outside/eve")
    (home / "data/.diary").symlink_to(home / "outside")
    (home / "data/ann/broken.csv").write_text("time,ax,ay,az\n0,0,0,0\n1,0,0,0\n")
    return home


@pytest.fixture(scope="module")
def served(home):
    with studio(home / "data") as served:
        yield served


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_listens_on_loopback_and_wants_its_token(served):
    assert served.address.startswith("http://127.0.0.1:")
    assert served.request("/")[0] == 200
    for path in ("/", "/main.js", "/diary.csv?days=1", "/?token=wrong", "/?token=%C3%A9"):
        assert served.request(path, with_token=False)[0] == 403
    assert served.request("/api/state", "{}", with_token=False)[0] == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "elsewhere.example"},
    ],
    ids=str,
)
def test_another_origin_or_host_is_refused_even_with_the_token(served, headers):
    assert served.request("/api/state", "{}", headers)[0] == 403
    assert served.request("/api/state", "{}", {"Origin": f"http://{served.host}"})[0] == 200


def test_nothing_outside_the_folder_is_read_or_written(served, home):
    before, export = files_in(home), (home / "data/ann/first.csv").read_bytes()
    listed = served.ask("recordings")
    assert [each["name"] for each in listed["recordings"]] == ["ann/first.csv", "ann/second.csv"]
    assert "linked.csv" in " ".join(listed["doubts"])
    secret = str(home / "outside/eve/secret.csv")
    for name in ("../outside/eve/secret.csv", secret, "ann/linked.csv", "eve/secret.csv"):
        assert "no recording" in served.refusal("signal", name=name)
        assert "no recording" in served.refusal("mark", name=name, marks=[[0, 1, "x"]])
    assert "not inside" in served.refusal("train", name="../outside/m")
    assert "not inside" in served.refusal("suggest", name="ann/first.csv", model=secret)
    for query in ("person=..&name=a.csv", "person=eve&name=a.csv", "person=bo&name=../../a.csv"):
        assert served.request(f"/api/add_export?{query}", export)[0] == 400
    assert served.request("/../server.py")[0] == served.request("/%2e%2e/server.py")[0] == 404
    assert "not inside" in served.refusal("days")
    assert served.request("/diary.html?days=7")[0] == 400
    assert "no longer plugged in" in served.refusal("choose_board", port=secret)
    assert files_in(home) == before


def test_a_bad_file_is_named_and_hides_no_other(served):
    listed = served.ask("recordings")
    assert len(listed["recordings"]) == 2 and "broken.csv" in " ".join(listed["doubts"])


@pytest.mark.parametrize(
    "body", ["[", "[]", '{"name": 3}', '{"name": "ann/first.csv", "end": NaN}']
)
def test_a_malformed_request_gets_a_message(served, body):
    status, text = served.request("/api/signal", body)
    assert status == 400 and "fault in anywear" not in text


def test_an_export_is_added_under_a_free_name_and_a_bad_one_leaves_nothing(tmp_path):
    write_native(replace(exercises.of("p1")[0], labels=None), tmp_path / "export.csv")
    data, export = tmp_path / "data", (tmp_path / "export.csv").read_bytes()
    with studio(data) as served:
        status, text = served.request("/api/add_export?person=ann&name=notes.csv", b"no,signal")
        assert status == 400 and json.loads(text)["error"].startswith("notes.csv")
        assert not list(data.iterdir())
        for name in ("ann/wave.csv", "ann/wave.2.csv"):
            _, text = served.request("/api/add_export?person=ann&name=wave.csv", export)
            assert json.loads(text)["written"] == [name]
        assert {(r.person, exercises.label_of(r)) for r in load(data)} == {("ann", "wave")}

        (data / "my.model").write_bytes(older := b'{"format": "anywear-model"}')
        served.ask("train", name="my")
        assert "at least two activities" in served.job("training")["error"]
        for recording in exercises.of("p2", "p3"):
            write_native(
                recording, data / recording.person / f"{exercises.label_of(recording)}.csv"
            )
        served.ask("stop", number=served.ask("train", name="my")["number"])
        assert served.job("training")["state"] == "stopped"
        assert (data / "my.model").read_bytes() == older


def test_a_board_that_is_unplugged_leaves_what_it_had_sent(tmp_path):
    with (
        boards.blank_board(exercises.of("p1")[0], speed=20) as board,
        studio(tmp_path, "--port", board.port) as served,
    ):
        served.ask("record", person="ann", label="wave", seconds=3000, countdown=0)
        served.job("board", until=lambda job: "samples" in str(job["progress"]))
        assert "busy" in served.refusal("flash")
        board.inject("cable")
        assert "Check the cable" in served.job("board")["error"]
    assert [exercises.label_of(each) for each in load(tmp_path)] == ["wave"]
