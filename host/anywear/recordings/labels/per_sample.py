"""Per-sample labels. Rows of one label share one str object, so a label costs 8 bytes a row."""

import re
import unicodedata
from collections.abc import Callable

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


def tidy(cell: str) -> str:
    """A label as it was meant: without padding, and with accents in one form."""
    text = _UNSEEN.sub("", unicodedata.normalize("NFC", cell)).replace("\u00a0", " ").strip()
    return "" if text in _NO_LABEL else unescape_formula(text)
