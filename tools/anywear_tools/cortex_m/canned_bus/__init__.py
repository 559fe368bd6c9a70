"""An LSM6DSOX for the bench board, which has no I2C: its FIFO's bytes come from a file.

board.put(files_to_install(model, board.architecture) | canned_files(recording))
board.run("from canned_bus import Bus; from anywear_device.tracker import Tracker")
board.run("print(Tracker(Bus()).wait())")
"""

from pathlib import Path

from anywear.board.install.precompile import precompile
from anywear.board.virtual.chips import make_chip
from anywear.board.virtual.motion import Motion
from anywear.recordings.recording import Recording

_SETTINGS = {0x10: 0x34, 0x11: 0x3C, 0x0A: 0x06}  # 52 Hz, full ranges, FIFO on
_BATCHING = 0x09
_BATCHINGS = (0x33, 0x22, 0x03, 0x02)  # at 52 and 26 Hz, with and without the gyroscope
_FIFO_DATA = 0x78
_WORD_BYTES = 7


def canned_files(recording: Recording) -> dict[str, bytes]:
    """The module `canned_bus`, and the recording as the simulated chip delivers it."""
    source = Path(__file__).with_name("bus.py").read_text(encoding="utf-8")
    module = precompile(source, "canned_bus.py", "")
    fifos = {f"fifo-{each}.bin": _fifo_bytes(recording, each) for each in _BATCHINGS}
    return {"lib/canned_bus.mpy": module} | fifos


def _fifo_bytes(recording: Recording, batching: int) -> bytes:
    chip = make_chip("lsm6dsox", Motion(recording))
    for register, value in ({_BATCHING: batching} | _SETTINGS).items():
        chip.write(register, bytes([value]))
    words = bytearray()
    for second in range(1, max(1, int(recording.duration)) + 1):
        chip.advance(second)
        waiting = int.from_bytes(chip.read(0x3A, 2), "little") & 0x3FF
        words += chip.read(_FIFO_DATA, waiting * _WORD_BYTES)
    return bytes(words)
