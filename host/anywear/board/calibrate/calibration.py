"""What the board keeps about its sensor. `flash` leaves it alone."""

from array import array
from collections.abc import Iterable
from typing import Any

from anywear.board.install.facts import ask_facts
from anywear.board.install.installer import Installer
from anywear.board.link.repl import Repl
from anywear.support.errors import AnywearError
from anywear_core import tables, units
from anywear_device import paths

SENSORS = ("gyro", "accel", "mag")

_ONE_Q14, _ONE_Q12 = 1 << 14, 1 << 12


def gyro_table(bias: Any) -> "array[int]":
    return _ints(bias * units.GYRO_PER_RADS)


def accel_table(offset: Any, gain: Any) -> "array[int]":
    """The true value is gain × (reading − offset)."""
    return _ints([*offset * units.ACCEL_PER_MS2, *gain * _ONE_Q14])


def mag_table(offset: Any, matrix: Any, strength: float) -> "array[int]":
    """The true field is matrix × (reading − offset), and this strong."""
    scale = units.MAG_PER_UT
    return _ints([*offset * scale, *matrix.ravel() * _ONE_Q12, strength * scale])


def store_sensor(installer: Installer, chip: str, found: dict[str, Any]) -> None:
    """Add to what is stored, unless that was made for another chip."""
    kept = installer.calibration
    if kept.get("chip") != chip.encode():
        kept = {name: table for name, table in kept.items() if name not in SENSORS}
    _store(installer, kept | found | {"chip": chip.encode()})


def store_mounting(port: str | None, matrix: Any) -> None:
    """From now on the model sees `matrix` @ each of the sensor's vectors. None removes it.

    Recordings stay in the sensor's own axes.
    """
    mounting = {} if matrix is None else {"mounting": _rotation_table(matrix)}
    with Repl(port) as repl:
        installer = Installer(repl, ask_facts(repl))
        kept = {name: table for name, table in installer.calibration.items() if name != "mounting"}
        _store(installer, kept | mounting)


def _rotation_table(matrix: Any) -> "array[int]":
    import numpy as np

    rotation = np.asarray(matrix, float)
    is_rigid = rotation.shape == (3, 3) and np.allclose(rotation @ rotation.T, np.eye(3), atol=0.01)
    if not is_rigid or np.linalg.det(rotation) < 0:
        raise AnywearError("A mounting must be a 3 × 3 rotation matrix.")
    return _ints(rotation.ravel() * _ONE_Q14)


def _store(installer: Installer, calibration: dict[str, Any]) -> None:
    installer.put({paths.CALIBRATION: tables.pack(calibration)})
    installer.calibration = calibration


def _ints(values: Iterable[float]) -> "array[int]":
    return array("i", [round(value) for value in values])
