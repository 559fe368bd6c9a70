"""How much the readers take. Each limit is listed in docs/data.md."""

from anywear.support.errors import AnywearError

MEGABYTE = 1 << 20

MAX_LINE_BYTES = MEGABYTE
MAX_COLUMNS = 2_000
MAX_ROWS = 50_000_000  # at once: nearly six days at 100 Hz
MAX_TEXT_BYTES = 8_192 * MEGABYTE  # of one file, or of all that one archive unpacks to
MAX_UNTABLED_BYTES = 128 * MEGABYTE  # JSON and `name: value` lines, which are held as objects
MAX_CBOR_BYTES = 32 * MEGABYTE  # likewise, and four times as dense
MAX_WORKBOOK_BYTES = 512 * MEGABYTE  # unpacked
MAX_SHEET_CELLS = 30_000_000
MAX_FILES = 100_000
MAX_NESTING = 2  # a zipped data folder of zipped exports
MAX_LABELS = 10_000
MAX_PACKING_RATIO = 200  # recordings pack 3 to 30 times
RATES = (0.5, 50_000)  # Hz

_ALWAYS_UNPACKED_BYTES = 16 * MEGABYTE


def check_unpacking(packed_bytes: int, unpacked_bytes: int) -> None:
    if unpacked_bytes > max(_ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * packed_bytes):
        raise AnywearError(
            f"it unpacks to over {MAX_PACKING_RATIO} times its size, which is the limit: that is "
            "how a zip bomb looks. If you trust it, unpack it yourself."
        )
    check_size(unpacked_bytes, MAX_TEXT_BYTES)


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise AnywearError(
            f"it is too large: the limit is {limit // MEGABYTE:,} MB. Split it into parts."
        )
