"""Opens compressed files and unpacks archives, within the limits of size."""

import bz2
import gzip
import lzma
import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any

from anywear.recordings import limits
from anywear.support.errors import AnywearError

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".log", ".json", ".jsonl", ".ndjson")
BINARY_SUFFIXES = (".cwa", ".bin", ".gt3x", ".cbor", ".parquet", ".pq", ".npy", ".wit")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
ARCHIVE_SUFFIXES = (".zip", ".npz", ".tar", ".tgz", ".tar.gz", ".tar.bz2", ".tar.xz")
COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")

_BLOCK_BYTES = 8 * limits.MEGABYTE
_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
_DAMAGED = "it is damaged or cut short ({}). Copy or export it again."


def blocks(path: Path, advance: Callable[[float], None] | None = None) -> Iterator[bytes]:
    """A file's content in pieces, decompressed if need be. `advance` takes the share read."""
    size = path.stat().st_size
    limits.check_size(size, limits.MAX_TEXT_BYTES)
    with path.open("rb") as file:
        start = file.peek(8)
        opener = next((o for magic, o in _OPENERS.items() if start.startswith(magic)), None)
        stream, total = opener(file) if opener else file, 0
        try:
            while block := stream.read(_BLOCK_BYTES):
                total += len(block)
                limits.check_unpacking(file.tell() if opener and size else total, total)
                if advance and size:
                    advance(file.tell() / size)
                yield block
        except (*_DAMAGE, OSError) as error:
            raise AnywearError(_DAMAGED.format(error)) from error


def joined(content: Iterable[bytes], limit: int) -> bytes:
    whole = bytearray()
    for block in content:
        whole += block
        limits.check_size(len(whole), limit)
    return bytes(whole)


def is_readable(name: str) -> bool:
    plain = _without(name, COMPRESSED_SUFFIXES).lower()
    return plain.endswith(TEXT_SUFFIXES + BINARY_SUFFIXES) or is_workbook(name)


def is_workbook(name: str) -> bool:
    return name.lower().endswith(WORKBOOK_SUFFIXES)


def is_text(name: str) -> bool:
    return _without(name, COMPRESSED_SUFFIXES).lower().endswith(TEXT_SUFFIXES)


def is_archive(path: Path) -> bool:
    name = path.name.lower()
    if name.endswith(WORKBOOK_SUFFIXES + BINARY_SUFFIXES) or not path.is_file():
        return False
    return name.endswith(ARCHIVE_SUFFIXES) or zipfile.is_zipfile(path)


def stem(name: str) -> str:
    """`walk.2` for `walk.2.csv.gz` and for `walk.2.zip`."""
    name = _without(_without(name, ARCHIVE_SUFFIXES), COMPRESSED_SUFFIXES)
    return _without(name, TEXT_SUFFIXES + BINARY_SUFFIXES + WORKBOOK_SUFFIXES)


def _without(name: str, suffixes: tuple[str, ...]) -> str:
    return next((name[: -len(s)] for s in suffixes if name.lower().endswith(s)), name)


def unpack(archive: Path, target: Path, spent_bytes: int = 0) -> tuple[int, list[str]]:
    """Unpack what may be a recording. Returns its size, and the names of the other files.

    `spent_bytes` is what the archives around and before this one have unpacked to.
    """
    target.mkdir(parents=True, exist_ok=True)
    packed, total, others = archive.stat().st_size, 0, []
    try:
        for count, (name, size, open_member) in enumerate(_members(archive), 1):
            total += size
            limits.check_unpacking(packed, total)
            limits.check_size(spent_bytes + total, limits.MAX_TEXT_BYTES)
            if count > limits.MAX_FILES:
                raise AnywearError(f"it holds over {limits.MAX_FILES:,} files, which is the limit.")
            if open_member and (inside := _place(name)):
                (target / inside).parent.mkdir(parents=True, exist_ok=True)
                with open_member() as member, (target / inside).open("xb") as file:
                    shutil.copyfileobj(member, file)  # which yields no more than `size`
            elif open_member and "__MACOSX" not in name:
                others.append(name)
    except (*_DAMAGE, FileExistsError, NotADirectoryError, UnicodeError) as error:
        raise AnywearError(_DAMAGED.format(str(error).partition("\n")[0])) from error
    except RuntimeError as error:  # zipfile's word for a password or an unknown method
        raise AnywearError(
            "it is encrypted, or packed by an unusual method. Unpack it yourself."
        ) from error
    return total, others


def _members(archive: Path) -> Iterator[tuple[str, int, Callable[[], IO[bytes]] | None]]:
    if archive.name.lower().endswith(ARCHIVE_SUFFIXES[2:]):
        with tarfile.open(archive) as tar:
            for entry in tar:
                opener: Any = (lambda e=entry: tar.extractfile(e)) if entry.isfile() else None
                yield entry.name, entry.size, opener
        return
    with zipfile.ZipFile(archive) as zipped:
        for info in zipped.infolist():  # before anything is unpacked
            limits.check_unpacking(info.compress_size, info.file_size)
        limits.check_unpacking(archive.stat().st_size, sum(i.file_size for i in zipped.infolist()))
        for info in zipped.infolist():
            opener = None if info.is_dir() else (lambda i=info: zipped.open(i))
            yield info.filename, info.file_size, opener


def _place(name: str) -> Path | None:
    """Where a member goes. No name leads out of the target."""
    parts = PurePosixPath(name.replace("\\", "/").replace(":", "_")).parts
    parts = tuple(part for part in parts if part.strip("/. "))
    wanted = is_readable(name) or name.lower().endswith((".mat", *ARCHIVE_SUFFIXES))
    return Path(*parts) if parts and wanted and "__MACOSX" not in parts else None
