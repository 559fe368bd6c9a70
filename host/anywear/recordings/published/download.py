"""Fetches a public data set from its publisher, or from a mirror."""

import http.client
import tempfile
import urllib.request
from pathlib import Path

from anywear.recordings import limits
from anywear.recordings.containers import packing
from anywear.recordings.problems import reading
from anywear.recordings.published import is_published
from anywear.recordings.published.catalogue import DataSet
from anywear.support import feedback
from anywear.support.errors import AnywearError

MAX_DOWNLOAD_BYTES = 4_096 * limits.MEGABYTE
_TIMEOUT_SECONDS = 60


def download(data_set: DataSet, folder: Path, mirror: str | None = None) -> Path:
    """Unpack the set as `folder/NAME`, which appears whole or not at all."""
    if data_set.needs_converting:
        raise AnywearError(
            f"{data_set.name} is not downloaded for you, because anywear cannot read its "
            f"publisher's layout. Get it from {data_set.page}, and see docs/datasets.md."
        )
    if data_set.zip_url is None:
        raise AnywearError(
            f"{data_set.name} is not downloaded for you, because of its licence "
            f"({data_set.licence}). Read its terms and get it from {data_set.page}"
        )
    url = f"{mirror.rstrip('/')}/{data_set.name}.zip" if mirror else data_set.zip_url
    if not url.startswith(("http://", "https://")):
        raise AnywearError(f"--mirror {mirror} must start with http:// or https://.")
    target = folder / data_set.name
    if target.exists():
        raise AnywearError(f"{target} already exists. Use it, or choose another folder with -o.")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as scratch, reading(url):
        archive, unpacked = Path(scratch, "download.zip"), Path(scratch, data_set.name)
        _fetch(url, archive)
        packing.unpack(archive, unpacked)
        if not is_published(unpacked):
            raise AnywearError(f"it does not hold {data_set.name}. Get it from {data_set.page}")
        credit = f"{data_set.contents}\n\nBy {data_set.credit}, {data_set.page}\n"
        (unpacked / "CREDIT.md").write_text(f"{credit}Licence: {data_set.licence}\n", "utf-8")
        unpacked.rename(target)
    return target


def _fetch(url: str, path: Path) -> None:
    try:
        with (
            urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as reply,
            path.open("wb") as file,
        ):
            promised = reply.length or 0
            limits.check_size(promised, MAX_DOWNLOAD_BYTES)
            pieces = iter(lambda: reply.read(limits.MEGABYTE), b"")
            if promised:
                megabytes = -(-promised // limits.MEGABYTE)
                pieces = feedback.progress(pieces, "Downloading (MB)", megabytes)
            for piece in pieces:
                file.write(piece)
                limits.check_size(file.tell(), MAX_DOWNLOAD_BYTES)
            if file.tell() < promised:
                raise ConnectionError("it broke off")
    except (OSError, http.client.HTTPException, ValueError) as error:
        raise AnywearError(
            f"the download failed ({error}). Try again, or fetch the zip in a browser: every "
            "command reads it as it is."
        ) from error
