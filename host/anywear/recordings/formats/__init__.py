"""Binary formats, each opened as a table like any other. Its first bytes tell which a file is."""

from collections.abc import Callable

from anywear.recordings.formats import actigraph, arrays, loggers, witmotion
from anywear.recordings.formats.source import Source
from anywear.recordings.tables import structured
from anywear.recordings.tables.table import Table

_BY_START: dict[bytes, Callable[[Source], Table]] = {
    b"MD\xfc\x03": loggers.read_axivity,
    b"Device Identity": loggers.read_geneactiv,
    b"PAR1": arrays.read_parquet,
    b"\x93NUMPY": arrays.read_npy,
}


def binary_table(source: Source) -> Table | None:
    """None if the file is in none of these formats."""
    start, name = source.start[:4096], source.path.name.lower()
    for magic, read in _BY_START.items():
        if start.startswith(magic):
            return read(source)
    if start.startswith(b"PK\x03\x04") and ".gt3x" in name:
        return actigraph.read(source)
    if start and (".cbor" in name or (start[0] >> 4 in (10, 11) and b"gpayload" in start)):
        return structured.read_cbor(source.blocks)
    return witmotion.read(source)
