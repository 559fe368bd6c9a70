"""The firmware as native code on emulated processors, where ints have 32 bits."""

from array import array

import numpy as np
import pytest

from anywear.board import files_to_install, flash
from anywear.board.install.bundle import firmware
from anywear.board.install.facts import Form
from anywear.model.prediction import predict
from anywear_device import decode, mounting, paths
from anywear_tools.cortex_m import ESP_CPUS
from anywear_tools.cortex_m.canned_bus import canned_files
from tests import boards
from tests.cortex_m import cortex_m

on_each = pytest.mark.parametrize("board", ["m0", *ESP_CPUS], indirect=True)

WITHOUT_THE_CHAIN = """
import bench, gc
from canned_bus import Bus
from anywear_device.link import Link
from anywear_device.sampler import Sampler

class Sink:
    results, poll_ms = [], 600
    is_slow = True
    uses_mag = uses_emg = classifies = False
    def push(self, samples, count): pass
    def restart(self, start_ms): pass
    def set_rate(self, rate_mhz): pass

def run(seconds):
    end_ms = sampler.elapsed_ms + 1000 * seconds
    while sampler.elapsed_ms < end_ms:
        sampler.poll()
        sampler.sleep()

sampler = Sampler(Sink(), Bus())
run(5)
"""

DEEPEST_IMPORT = """
import anywear_pack, micropython
from canned_bus import Bus

depths, entry = set(), anywear_pack.Pack._entry
def watched(pack, name):
    depths.add(micropython.stack_use())
    return entry(pack, name)
anywear_pack.Pack._entry = watched

def halt(link, error): raise error
from anywear_device import app
app.halt = halt
try: app.run(Bus(once=True))
except SystemExit: print(max(depths))
"""


@pytest.fixture(scope="module")
def board(request):
    with cortex_m(getattr(request, "param", "m0")) as board:
        files = files_to_install(boards.wrist_model(), board.architecture)
        del files["main.py"]
        board.put(files | canned_files(boards.exercises()))
        yield board


@on_each
def test_fifo_bytes_give_the_labels_of_predict(board):
    expected = predict(boards.wrist_model(), boards.exercises())[:20]
    board.reset()
    board.run("from canned_bus import Bus; from anywear_device.tracker import Tracker")
    printed = board.run("t = Tracker(Bus())\nfor _ in range(20): print(t.wait().label)")
    assert printed.split() == [window.label for window in expected]


def test_its_imports_leave_a_quarter_of_a_picos_stack(board):
    """That is for the file system's own calls, and for a user's program around the tracker."""
    board.reset()
    assert int(board.run(DEEPEST_IMPORT).split()[-1]) <= 6 * 1024


def test_sampling_allocates_nothing_and_keeps_to_its_share(board):
    board.reset()
    board.run(WITHOUT_THE_CHAIN)
    printed = board.run(
        "def measure():\n"
        " before = gc.mem_alloc(); bench.restart(); run(30)\n"
        " print(bench.instructions() // 30, gc.mem_alloc() - before)\n"
        "measure()"
    )
    instructions_per_second, allocated = map(int, printed.split())
    assert allocated == 0
    assert instructions_per_second < 160_000


@on_each
def test_full_scale_counts_decode_and_turn_without_overflow(board):
    counts = np.random.default_rng(0).choice([-32768, -32767, -1, 0, 1, 32767], (16, 6))
    gains, offsets = np.array([27050, -27050, 15682, 16013, -16013, 13949]), [600, -600, 0] * 2
    rows = [(2 * axis, 2 * axis + 1, gains[axis], offsets[axis], 0, 0) for axis in range(6)]
    table = [int(value) for row in rows for value in row] + [0] * 3
    rotation = [10923, -5461, 10923, 10923, 10923, -5461, -5461, 10923, 10923]
    code = (
        "samples = array('i', [0] * 144)\n"
        f"decode.decode({counts.astype('>i2').tobytes()}, 12, 16, array('i', {table}), samples)\n"
        "decoded = list(samples)\n"
        f"mounting.turn(samples, 16, array('i', {rotation}))\n"
    )
    here = {"array": array, "decode": decode, "mounting": mounting}
    exec(code, here)
    board.reset()
    board.run("from array import array; from anywear_device import decode, mounting")
    assert board.run(code + "print(decoded, list(samples))").strip() == (
        f"{here['decoded']} {list(here['samples'])}"
    )
    plain = (counts * gains / 2**14 - offsets).clip(-32767, 32767)
    assert np.abs(np.reshape(here["decoded"], (16, 9))[:, :6] - plain).max() <= 1


@on_each
def test_the_drivers_kernels_compute_what_their_source_does(board, monkeypatch):
    monkeypatch.setattr("time.sleep_ms", None, raising=False)  # which the drivers import
    rng = np.random.default_rng(0)
    frames = rng.choice([-32768, -300, -1, 0, 255, 32767], 96).astype("<i2").tobytes()
    field = [
        1,
        4915,
        -900,
        3,
        -4915,
        0,
        5,
        479,
        900,
        *rng.integers(-8192, 8192, 9).tolist(),
        0,
        0,
        0,
    ]
    code = (
        "from array import array\n"
        "from anywear_device import compass, decode\n"
        "from anywear_device.chips import bosch\n"
        f"frames, field, table = bytearray({frames}), array('i', {field}), array('i', [0] * 39)\n"
        "strength = compass._correct(frames, field)\n"
        "bosch._uncouple(frames, 16, -63)\n"
        "for look in range(40):\n"
        " decode.track_bias(table, array('i', [5, -9, 1960, -100 - look % 3, 10, 279]))\n"
        "found = strength, list(field), list(frames), list(table)\n"
    )
    here = {}
    exec(code, here)
    board.reset()
    assert board.run(code + "print(found)").strip() == str(here["found"])
    assert here["table"][21::6] == array("i", [-202, 0, 558])


@pytest.mark.parametrize(
    ("source", "form"), [(False, "precompiled for armv6m"), (True, "source with native kernels")]
)
def test_flash_chooses_native_code_and_passes_the_self_test(source, form):
    with cortex_m("m0") as board:
        board.put({"main.py": b"import anywear_device"})  # it has no I2C for the stock one
        if source:  # the emulated serial line is slow, and the other case has tried it
            as_source = Form(compiled=False, viper=True, architecture=board.architecture)
            board.put({paths.FIRMWARE: firmware(boards.wrist_model(), as_source)})
        assert str(flash(boards.wrist_model(), board.port, source=source).form) == form
