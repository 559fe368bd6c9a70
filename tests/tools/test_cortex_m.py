import random
import subprocess
import sys

import pytest

from anywear.board.install.precompile import ARCHITECTURES
from anywear_core.checksum import CRC_START, crc16
from anywear_tools.cortex_m import CPUS, BoardError
from tests.cortex_m import cortex_m

COUNTDOWN = """
import bench
@micropython.asm_thumb
def spin(r0):
    label(again)
    sub(r0, 1)
    bne(again)
def cost(turns):
    bench.restart()
    spin(turns)
    return bench.instructions()
cost(1)
"""


@pytest.fixture(scope="module", params=CPUS)
def board(request):
    with cortex_m(request.param) as started:
        yield started


def test_viper_ints_have_32_bits_and_floats_are_single(board):
    code = "@micropython.viper\ndef double(x: int) -> int:\n return x + x\nprint(double(1 << 30))"
    assert int(board.run(code)) == -(1 << 31)
    assert board.run("x = 16777216.0; print(x + 1 == x)") == "True\n"


def test_it_names_its_architecture(board):
    field = int(board.run("import sys; print(sys.implementation._mpy >> 10)"))
    assert ARCHITECTURES[field] == board.architecture


def test_instructions_are_counted_exactly_and_repeatably(board):
    board.run(COUNTDOWN)
    overheads = {int(board.run(f"print(cost({turns}))")) - 2 * turns for turns in range(1, 20)}
    assert len(overheads) == 1


def test_the_count_survives_the_wrap_of_the_timer():
    with cortex_m() as board:
        board.run(COUNTDOWN)
        overhead = int(board.run("print(cost(1))")) - 2
        assert int(board.run("print(cost(700_000_000))", 600)) == 1_400_000_000 + overhead


def test_sleeping_moves_the_clock_for_next_to_nothing(board):
    code = """
import bench, time
start = time.ticks_ms()
bench.restart()
time.sleep_ms(3_600_000)
print(bench.instructions(), time.ticks_diff(time.ticks_ms(), start))
"""
    instructions, milliseconds = map(int, board.run(code).split())
    assert instructions < 5000
    assert milliseconds in (3_600_000, 3_600_001)


def test_installed_kernels_agree_with_the_host_on_a_large_file(board):
    data = random.Random(0).randbytes(3_000_000)
    board.install(["anywear_core.checksum", "anywear_core.native"])
    board.put({"data/deep/large.bin": data})
    code = """
from anywear_core.checksum import CRC_START, crc16
tail = bytearray(1000)
with open("/data/deep/large.bin", "rb") as file:
    file.seek(-1000, 2)
    print(crc16(tail, file.readinto(tail), CRC_START))
"""
    assert int(board.run(code)) == crc16(data[-1000:], 1000, CRC_START)
    assert board.get("data/deep/large.bin") == data


def test_files_keep_their_content_as_others_grow_move_and_go(board):
    code = """
import os
os.mkdir("many")
for mode in "wa":
    for n in range(200):
        with open("many/%d" % n, mode) as file:
            file.write("%d," % n)
for n in range(0, 200, 2):
    os.remove("many/%d" % n)
os.rename("many/1", "many/3")
os.rename("many", "moved")
print({name: open("moved/" + name).read() for name in os.listdir("moved")})
"""
    expected = {str(n): f"{n},{n}," for n in range(5, 200, 2)} | {"3": "1,1,"}
    assert eval(board.run(code)) == expected
    with pytest.raises(BoardError, match="OSError: 39"):
        board.run("os.rmdir('moved')")
    with pytest.raises(BoardError, match="ENOENT"):
        board.run("open('many/5', 'w')")


def test_errors_and_endless_loops_are_reported_and_survived(board):
    with pytest.raises(BoardError, match="ZeroDivisionError"):
        board.run("1 // 0")
    with pytest.raises(BoardError, match="did not finish"):
        board.run("while True: pass", timeout=0.3)
    assert board.run("print(6 * 7)") == "42\n"


def test_the_heap_has_the_size_asked_for():
    with cortex_m(heap_kb=3000) as board:
        board.run("block = bytearray(2_500_000)")
    with cortex_m(heap_kb=20) as board, pytest.raises(BoardError, match="MemoryError"):
        board.run("block = bytearray(21_000)")


def test_mpremote_copies_a_program_that_runs_after_a_reset(tmp_path):
    program = tmp_path / "main.py"
    program.write_text("open('booted', 'w').write('yes')\n")
    with cortex_m() as board:
        mpremote = [sys.executable, "-m", "mpremote", "connect", board.port]
        steps = ["cp", str(program), ":main.py", "+", "ls"]
        listing = subprocess.run(mpremote + steps, capture_output=True, text=True, timeout=120)
        assert listing.returncode == 0, listing.stdout + listing.stderr
        assert f"{program.stat().st_size} main.py" in listing.stdout
        subprocess.run([*mpremote, "reset"], check=True, timeout=120)
        assert board.get("booted") == b"yes"
