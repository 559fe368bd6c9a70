import os
import shutil
import socket
from array import array
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import mpy_cross
import pytest
import serial
from mpremote.transport_serial import SerialTransport

from anywear.board import flash
from anywear.board.install import bundle
from anywear.board.install.facts import Facts
from anywear.board.install.installer import digest
from anywear.board.install.precompile import ARCHITECTURES, compiler_version
from anywear.board.install.presets import Settings, settle, with_emg_pins
from anywear.board.link import ports
from anywear.board.virtual import WIRINGS
from anywear.board.virtual.faults import Fault
from anywear.model import Model
from anywear.support.errors import AnywearError
from anywear_core import tables
from anywear_core.tables import pack
from anywear_device import MODEL_PATH, paths
from anywear_device.loader import Pack
from tests import boards, exercises
from tests.command_line import anywear

_LAST_WRITES = 6  # the renames are among them
OWN_MAIN = b"print('my project')\n"
KEEPSAKES = {
    paths.CALIBRATION: tables.pack({"chip": b"lsm6dsox", "gyro": array("i", [1, 2, 3])}),
    f"{paths.RECORDINGS}/1.awr": b"a recording" * 50,
    "notes.txt": b"mine",
}


def new_model():
    return boards.relabelled(boards.wrist_model(), str.upper)


def first_label(board):
    return boards.listen(board, 0).results[0].label


def test_the_built_in_model_is_flashed_over_running_firmware():
    with boards.flashed_board(autostart=True, speed=20) as board:
        done = anywear("flash", "--port", board.port)
        assert "passed its self-test" in done.stdout and "lsm6dsox" in done.stdout
        assert first_label(board) not in boards.wrist_model().labels
        assert "boot.py" not in boards.files_on(board)


def test_wrong_pins_are_reported_and_right_ones_remembered(capsys):
    model = boards.wrist_model()
    with boards.flashed_board(board="waveshare-rp2040-1.28", speed=20) as board:
        assert not flash(model, board.port, settings=Settings(sda="12", scl="13")).chip
        assert "No sensor answers (sda=12 scl=13)" in capsys.readouterr().err
        assert flash(model, board.port, settings=Settings(sda="6", scl="7")).chip
    stored = Settings("1", "6", "7")
    assert settle(stored, "Raspberry Pi Pico with RP2040", None, Settings()) == stored


def test_emg_pins_have_a_default_only_where_the_adc_is_known():
    pico = WIRINGS["pico"].machine
    assert with_emg_pins(Settings(), pico, 2).emg == "26 27"
    assert with_emg_pins(Settings(emg="26 27"), WIRINGS["any"].machine, 8).emg.endswith("33")
    for settings, machine, channels in (
        (Settings(), pico, 4),
        (Settings(emg="28"), pico, 2),
        (Settings(), WIRINGS["esp32"].machine, 1),
    ):
        with pytest.raises(AnywearError, match="--emg-pins"):
            with_emg_pins(settings, machine, channels)


def test_a_main_py_that_is_not_ours_is_never_lost():
    model = boards.wrist_model()
    with boards.flashed_board(speed=20) as board:
        boards.put(board, {"main.py": OWN_MAIN, "main.py.1.bak": b"older"})
        before = boards.files_on(board)
        with pytest.raises(AnywearError, match="--replace-main"):
            flash(new_model(), board.port)
        assert boards.files_on(board) == before
        flash(model, board.port, replace_main=lambda: False)
        assert boards.files_on(board) == before
        flash(model, board.port, replace_main=True)
        after = boards.files_on(board)
    assert after["main.py.2.bak"] == digest(OWN_MAIN) and after["main.py.1.bak"] == digest(b"older")
    assert after["main.py"] == digest(bundle.stock_main())


def test_a_main_py_that_uses_the_library_and_an_edited_module_are_kept(capsys):
    edited = bundle.loader_files()[bundle.LOADER] + b"# edited\n"
    own = {"main.py": b"import anywear_device\n", bundle.LOADER: edited}
    own["lib/anywear_device/link.py"] = b"# edited under version 0.1\n"
    with boards.flashed_board(speed=20) as board:
        boards.put(board, own)
        flash(new_model(), board.port)
        after = boards.files_on(board)
    assert after[f"{bundle.LOADER}.1.bak"] == digest(own.pop(bundle.LOADER))
    assert {path: after[path] for path in own} == {path: digest(own[path]) for path in own}
    assert "link.py stays on the board, but is no longer imported" in capsys.readouterr().err
    assert after[MODEL_PATH] == digest(new_model().device_bytes())


def test_source_is_installed_where_precompiled_files_do_not_load(monkeypatch, capsys):
    monkeypatch.setattr(bundle, "precompile", lambda *_: b"M\x05\x00\x1f from another release")
    with boards.blank_board(speed=20) as board:
        assert str(flash(boards.wrist_model(), board.port).form) == "source"
        assert "Trying plain source" in capsys.readouterr().err
        assert first_label(board) in boards.wrist_model().labels


def test_source_is_installed_with_a_warning_if_the_compiler_cannot_run(tmp_path):
    boards.wrist_model().save(tmp_path / "mine.model")
    junk = tmp_path / "mpy_cross" / "mpy-cross"
    shutil.copytree(Path(mpy_cross.__file__).parent, junk.parent, ignore=lambda *_: ["archive"])
    junk.write_bytes(b"no program")
    with boards.blank_board(speed=20) as board:
        options = "--model", tmp_path / "mine.model", "--port", board.port
        done = anywear("flash", *options, env=os.environ | {"PYTHONPATH": str(tmp_path)})
        assert "Warning: mpy-cross does not run" in done.stderr and ", source." in done.stdout
        assert first_label(board) in boards.wrist_model().labels


def test_the_form_follows_the_boards_version_and_architecture():
    version, sub_version = compiler_version()
    armv6m = ARCHITECTURES.index("armv6m") << 10
    pico = Facts(
        "micropython", (1, 25, 0), "", armv6m | sub_version << 8 | version, True, 0, 0, 1, 0
    )
    assert str(pico.best_form()) == "precompiled for armv6m"
    assert str(replace(pico, viper=False).best_form()) == "precompiled bytecode"
    for other in (pico.mpy ^ 0x100, pico.mpy + 1):
        assert str(replace(pico, mpy=other).best_form()) == "source with native kernels"
    for stranger in (replace(pico, version=(1, 12, 0)), replace(pico, name="circuitpython")):
        with pytest.raises(AnywearError, match=r"needs MicroPython 1\.19"):
            stranger.require_supported()


@pytest.mark.parametrize("architecture", ["armv7emsp", "xtensawin", "rv32imc"])
def test_everything_compiles_for_the_other_boards(architecture, tmp_path):
    files = bundle.files_to_install(boards.wrist_model(), architecture)
    (tmp_path / "firmware").write_bytes(files[paths.FIRMWARE])
    with Pack(tmp_path / "firmware").open("/anywear_device/decode.mpy", "rb") as module:
        assert module.read(3)[2] >> 2 == ARCHITECTURES.index(architecture)


@pytest.mark.parametrize(
    ("options", "words"), [({"heap_kb": 48}, "board's memory"), ({"flash_kb": 40}, "board's flash")]
)
def test_what_does_not_fit_is_refused_with_advice(options, words):
    with boards.blank_board(**options) as board:
        with pytest.raises(AnywearError, match=f"{words}.*smaller"):
            flash(boards.wrist_model(), board.port)
        assert not boards.files_on(board)


def test_a_model_that_fails_its_self_test_leaves_the_old_one_working(monkeypatch):
    wrong = new_model()
    with boards.flashed_board(speed=20) as board:
        packed = pack(wrong.tables | {"answer": array("i", [1])})
        monkeypatch.setattr(Model, "device_bytes", lambda _: packed)
        with pytest.raises(AnywearError, match="failed its self-test"):
            flash(wrong, board.port)
        assert first_label(board) in boards.wrist_model().labels


def power_cuts(monkeypatch, model):
    """The flash chip's contents before each command of a deploy, and after each of its writes."""
    at_commands, at_writes = {}, {}
    with boards.flashed_board(speed=20) as board, monkeypatch.context() as patch:
        boards.put(board, KEEPSAKES)
        execute = SerialTransport.exec_raw

        def watched(*arguments, **named):
            at_commands[board.flash_image.read_bytes()] = None
            return execute(*arguments, **named)

        patch.setattr(SerialTransport, "exec_raw", watched)
        board.hardware.after_flash_write = lambda: at_writes.setdefault(
            board.flash_image.read_bytes()
        )
        flash(model, board.port)
    return list(at_commands), list(at_writes)


def assert_repaired(board):
    assert flash(new_model(), board.port).chip
    kept = boards.files_on(board, *KEEPSAKES, MODEL_PATH)
    wanted = KEEPSAKES | {MODEL_PATH: new_model().device_bytes()}
    assert kept == {path: digest(content) for path, content in wanted.items()}


def test_a_change_of_model_cut_at_any_step_leaves_the_old_or_the_new_one(monkeypatch):
    at_commands, at_writes = power_cuts(monkeypatch, new_model())
    is_new = []
    for image in at_writes:
        with boards.blank_board(image=image, autostart=False) as board:
            is_new.append(first_label(board).isupper())
    assert is_new == sorted(is_new) and not is_new[0] and is_new[-1]
    assert len(at_commands) >= 4
    for image in at_commands:
        with boards.blank_board(image=image, speed=20) as board:
            assert_repaired(board)


def test_firmware_and_model_change_as_one_wherever_the_power_is_cut(monkeypatch):
    """Each model needs a classifier that the other's firmware lacks."""
    forest = boards.relabelled(exercises.small_model(classifier="forest"), str.upper)
    _, at_writes = power_cuts(monkeypatch, forest)
    is_new = []
    for image in [*at_writes[: -_LAST_WRITES : len(at_writes) // 3], *at_writes[-_LAST_WRITES:]]:
        with boards.blank_board(image=image, autostart=False) as board:
            is_new.append(first_label(board).isupper())
    assert is_new == sorted(is_new) and not is_new[-_LAST_WRITES] and is_new[-1]
    for image in at_writes[-3:-1]:
        with boards.blank_board(image=image, speed=20, autostart=False) as board:
            assert_repaired(board)


def test_a_cable_pulled_during_the_upload_gives_a_message():
    with boards.blank_board(speed=20) as board:
        writes = iter(range(10**6))
        fault = Fault("cable", float("-inf"), 0)
        plan = board.hardware.faults.plan
        board.hardware.after_flash_write = lambda: next(writes) == 30 and plan(fault)
        with pytest.raises(AnywearError, match="again"):
            flash(boards.wrist_model(), board.port)
        assert flash(boards.wrist_model(), board.port).chip


@pytest.mark.parametrize("command", ["flash", "stream"])
def test_a_missing_or_busy_port_gives_one_message(command, tmp_path):
    missing = anywear(command, "--port", tmp_path / "ttyACM0", expect_failure=True)
    assert "no such port" in missing.stderr
    with boards.blank_board() as board, serial.serial_for_url(board.port):
        busy = anywear(command, "--port", board.port, expect_failure=True)
    assert "busy" in busy.stderr and len(busy.stderr.splitlines()) == 1


def test_a_port_without_micropython_gives_one_message(monkeypatch):
    monkeypatch.setattr("anywear.board.link.repl._ENTRY_SECONDS", (0.1, 0.1))
    with socket.create_server(("127.0.0.1", 0)) as silent:
        port = f"socket://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(AnywearError, match="does not answer as MicroPython"):
            flash(boards.wrist_model(), port)


def test_a_damaged_model_file_is_refused_before_the_board_is_touched(tmp_path):
    path = tmp_path / "cut.model"
    boards.wrist_model().save(path)
    path.write_bytes(path.read_bytes()[:300])
    done = anywear("flash", "--model", path, "--port", tmp_path / "none", expect_failure=True)
    assert "damaged" in done.stderr


def test_the_one_board_is_found_among_other_ports(monkeypatch):
    def plug_in(*devices):
        found = [SimpleNamespace(device=name, vid=vendor) for name, vendor in devices]
        monkeypatch.setattr(ports, "comports", lambda: found)

    plug_in(("ttyS0", None))
    with pytest.raises(AnywearError, match="No board found"):
        ports.find_port()
    plug_in(("ttyS0", None), ("modem", 0x1234), ("ttyACM0", 0x2E8A))
    assert ports.find_port() == "ttyACM0"
    plug_in(("ttyACM0", 0x2E8A), ("ttyUSB0", 0x10C4))
    with pytest.raises(AnywearError, match="ttyACM0, ttyUSB0"):
        ports.find_port()
