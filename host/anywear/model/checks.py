"""Makes sure that tables are a whole model, which kernels that check no index can run."""

import hashlib
from array import array

from anywear.recognisers import all_recognisers
from anywear.recognisers.recogniser import Recogniser
from anywear.recognisers.tables import CHAIN_TABLES, MAX_LABEL_BYTES, Tables, require
from anywear.support.errors import AnywearError
from anywear_core import selftest
from anywear_core.engine import CHAIN_VERSION, FRAME_MS
from anywear_core.tables import text

_ESTIMATORS = ("orientation", "dozing", "compass")

_answers: dict[bytes, int] = {}  # by a digest of the tables, since a self-test takes a moment


class DamagedModel(AnywearError, ValueError):
    def __init__(self, cause: str, subject: object = "The model") -> None:
        super().__init__(cause, subject)
        self.cause, self.subject = cause, subject

    def __str__(self) -> str:
        remedy = "Copy the file again, or make a new one with `anywear train`."
        return f"{self.subject} is damaged: {self.cause}. {remedy}"


def parts_of(tables: Tables) -> list[Recogniser]:
    """Those that the board runs, in its order, and then the host's."""
    order = [*text(tables["recognisers"]).split(), ""]
    found = [each for each in all_recognisers().values() if each.is_in(tables)]
    return sorted(found, key=lambda each: order.index(each.module))


def check(tables: Tables) -> None:
    if list(tables.get("answer", ())) != [checked_answer(tables)]:
        raise DamagedModel("it does not compute what it computed when it was made")


def checked_answer(tables: Tables) -> int:
    """What the self-test gives for these tables, whatever their own `answer` says."""
    try:
        own = tables | {"answer": array("i", [0])}
        digest = hashlib.sha256(repr(sorted(own.items())).encode()).digest()
        if digest not in _answers:
            _check_structure(own)
            _answers[digest] = selftest.answer(own)
        return _answers[digest]
    except ValueError as error:
        raise DamagedModel(str(error)) from None
    except (LookupError, TypeError, AttributeError, ArithmeticError):
        raise DamagedModel("its tables are incomplete") from None


def _check_structure(tables: Tables) -> None:
    version, frame_ms, axes = tables["chain"]
    if (version, frame_ms) != (CHAIN_VERSION, FRAME_MS) or axes not in (3, 6, 9):
        raise ValueError("it was made for another chain")
    parts, named = parts_of(tables), text(tables["recognisers"]).split()
    require(text(tables["estimator"]) in _ESTIMATORS, "estimator")
    require(named and named == [each.module for each in parts if each.module], "recognisers")
    owned = CHAIN_TABLES | {k: kind for each in parts for k, kind in each.owned(tables).items()}
    if strays := sorted(set(tables) - set(owned)):
        raise ValueError(f"none of its recognisers owns the table {strays[0]!r}")
    for name, kind in owned.items():
        is_ints = getattr(tables[name], "typecode", "") == "i"
        require(is_ints if kind is array else isinstance(tables[name], bytes | bytearray), name)
    for each in parts:
        require(all(len(x.encode()) <= MAX_LABEL_BYTES for x in each.labels(tables)), "labels")
        each.check(tables)
