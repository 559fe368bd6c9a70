"""Many modules as one file, which the board's `loader` reads. docs/formats.md has the layout."""

import zlib
from collections.abc import Iterator, Mapping

from anywear_device.loader import HEAD_BYTES

MAGIC = b"AWP1"

_WINDOW_BITS = 13  # the board holds a window of this size while it imports
_GROUP_BYTES = 24 * 1024  # larger groups shrink more, but an import unpacks all that lies before
_OFFSET_DIGITS = 6


def pack(members: Mapping[str, bytes], about: str, deflated: bool = False) -> bytes:
    """`about` is one line of text, for `describe`."""
    places, data = [], b""
    for group in _groups(members, _GROUP_BYTES if deflated else 0):
        content = b""
        for name in group:
            places.append((name, len(data), len(content)))
            content += members[name]
        data += zlib.compress(content, 9, -_WINDOW_BITS) if deflated else content

    def index(first: int) -> bytes:
        lines = [
            f"/{name} {first + start:0{_OFFSET_DIGITS}} {skip} {len(members[name])} "
            f"{_WINDOW_BITS * deflated}"
            for name, start, skip in places
        ]
        return "\n".join([about, *lines, ""]).encode()

    size = len(index(0))
    body = index(HEAD_BYTES + size) + data
    return b"%s %05d %08x\n" % (MAGIC, size, zlib.adler32(body)) + body


def describe(opening: bytes, body_checksum: int) -> str | None:
    """The `about` of a pack that begins so, or None if it is damaged."""
    head, _, rest = opening.partition(b"\n")
    is_sound = head.startswith(MAGIC) and head.endswith(b"%08x" % body_checksum)
    return rest.partition(b"\n")[0].decode(errors="replace") if is_sound else None


def _groups(members: Mapping[str, bytes], most_bytes: int) -> Iterator[list[str]]:
    group: list[str] = []
    for name in members:
        if group and sum(len(members[each]) for each in [*group, name]) > most_bytes:
            yield group
            group = []
        group.append(name)
    yield group
