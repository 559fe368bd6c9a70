"""The bytes that cross I2C, counted on a virtual board. The processor waits for each."""

from contextlib import closing

from anywear.board import flash, results
from anywear.board.virtual import VirtualBoard
from anywear.model import Model
from anywear.recordings.recording import Recording

_SECONDS = 120


def bytes_per_second(model: Model, motion: Recording, chip: str = "mpu6050") -> float:
    """With each transfer's addresses, from the first result on."""
    with VirtualBoard(motion, chip, speed=1000) as board:
        flash(model, board.port)
        hardware = board.hardware
        with closing(results(board.port, restart=True)) as stream:
            next(stream)
            began, before = hardware.now, hardware.bus_bytes
            next(_ for _ in stream if hardware.now > began + _SECONDS)
            return (hardware.bus_bytes - before) / (hardware.now - began)
