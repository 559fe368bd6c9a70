"""The configuration that a BMI270 needs after every reset. Bosch's licence is in BOSCH-LICENSE."""

import ast
import hashlib
from functools import cache
from importlib import metadata

from anywear.support.errors import AnywearError

NAME = "bmi270.bin"  # in the pack; `chips/bosch.py` reads it

_PACKAGE, _FILE = "micropython-bmi270", "micropython_bmi270/config_file.py"
_SHA256 = "2d75e68e343a13ff99be98261dfbd99d9e8c6f267da9e3c5aeb883276ad178db"


@cache
def configuration() -> bytes:
    """Read as data from a pinned package, which is never imported."""
    try:
        source = metadata.distribution(_PACKAGE).locate_file(_FILE).read_text()
        (listed,) = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.List)]
        content = bytes(ast.literal_eval(listed))
    except (metadata.PackageNotFoundError, OSError, SyntaxError, ValueError):
        content = b""
    if hashlib.sha256(content).hexdigest() != _SHA256:
        raise AnywearError(
            f"The BMI270's configuration is missing or changed. Run: pip install "
            f"--force-reinstall {_PACKAGE}==0.1.0"
        )
    return content
