"""The order in which recordings are returned, whatever the file system's."""

import re


def natural(name: object) -> list[tuple[int, str]]:
    """A sort key under which `p2` comes before `p10`."""
    parts = re.split(r"([0-9]{1,18})", str(name))
    return [(int(part), part) if index % 2 else (-1, part) for index, part in enumerate(parts)]
