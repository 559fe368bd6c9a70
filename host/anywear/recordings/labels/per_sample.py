"""Per-sample labels. Rows of one label share one str object, so a label costs 8 bytes a row."""

import re
import unicodedata
from collections.abc import Callable
from difflib import SequenceMatcher

import numpy as np
import polars as pl

from anywear.support.text import unescape_formula

_UNSEEN = re.compile(r"\u200b|\x1b\[[0-9;]*m")  # a zero-width space, a terminal's colour code
_NO_LABEL = ("NaN", "nan", "NA", "N/A", "#N/A", "NULL")  # how programs write an empty cell


def constant_labels(label: str, count: int) -> np.ndarray:
    labels = np.empty(count, object)
    labels.fill(label)
    return labels


def column_labels(column: pl.Series, spell: Callable[[str], str] = str) -> np.ndarray:
    text = column.cast(pl.String).fill_null("")
    names = text.unique(maintain_order=True).to_list()
    codes = text.cast(pl.Enum(names)).to_physical().to_numpy()
    return np.array([spell(name) for name in names], object)[codes]


def mend_slips(names: list[str], codes: np.ndarray) -> int:
    """Give a row whose label is a damaged copy of its neighbour's that label. Returns how many."""
    differs = np.flatnonzero(codes[1:] != codes[:-1])
    edges = np.concatenate([[-1], differs, [len(codes) - 1]])
    lone = edges[1:][np.diff(edges) == 1]
    mended = 0
    if len(lone) > max(3, len(codes) // 20):
        return mended
    is_rare = np.bincount(codes) == np.bincount(codes[lone], minlength=codes.max() + 1)
    for row in lone[is_rare[codes[lone]]]:
        slip = names[codes[row]]
        for other in (codes[at] for at in (row - 1, row + 1) if 0 <= at < len(codes)):
            is_like = SequenceMatcher(None, slip[:80], names[other][:80]).ratio() >= 0.7
            if slip and not is_rare[other] and (is_like or "\ufffd" in slip):
                codes[row], mended = other, mended + 1
                break
    return mended


def tidy(cell: str) -> str:
    """A label as it was meant: without padding, and with accents in one form."""
    text = _UNSEEN.sub("", unicodedata.normalize("NFC", cell)).replace("\u00a0", " ").strip()
    return "" if text in _NO_LABEL else unescape_formula(text)
