"""Users' text made safe for terminals and spreadsheets, and the wording of numbers."""

import re
from collections.abc import Sequence

# A spreadsheet runs a cell that starts with one of these; an apostrophe before it keeps it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# What commands a terminal, breaks a line, or reverses the text around it.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str, keep: str = "") -> str:
    """With control characters spelt out, but for those in `keep`. JSON stays valid JSON."""

    def spelt(found: re.Match[str]) -> str:
        code = ord(found[0])
        return (
            found[0]
            if found[0] in keep
            else ascii(found[0])[1:-1]
            if code < 32
            else f"\\u{code:04x}"
        )

    return _CONTROL.sub(spelt, text)


def escape_formula(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def quoted(text: str, limit: int = 60) -> str:
    return f'"{printable(text[:limit])}{"…" if len(text) > limit else ""}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.1f} %"


def columns(rows: Sequence[Sequence[str]], left: int = 1) -> str:
    """Aligned text: the first `left` columns to the left, the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.ljust] * left + [str.rjust] * (len(widths) - left)
    lines = (zip(pads, row, widths, strict=True) for row in rows)
    return "\n".join(
        "  ".join(pad(cell, width) for pad, cell, width in line).rstrip() for line in lines
    )
