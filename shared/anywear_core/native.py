"""The names that let one integer kernel run as viper, as bytecode, on CPython and under Numba.

As written, `@viper` does nothing, so the source runs anywhere. For a 32-bit board with a native
emitter, `flash` turns it into `@micropython.viper`; the host compiles it with Numba. A kernel
gives the same integers in all four, provided that it

- takes only `int`, `ptr32` (an `array("i")`) and `ptr8` (bytes, unsigned) arguments,
- reads no global but its own module's `const` values, ints that it imports by name, which `flash`
  writes in as literals, and other kernels, as `int(kernel(...))`,
- keeps every value within 32 signed bits, and within 31 where it is passed or returned,
- uses `while` or `range` loops, comparisons as conditions, and no `abs`, `min`, `max` or `a if b`.

Native code takes five times the memory of bytecode, so only loops over samples or weights are
viper. Plain functions on the same arrays call them; a viper kernel cannot pass an array back.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias, TypeVar

    T = TypeVar("T")
    ptr8: TypeAlias = Any
    ptr32: TypeAlias = Any
else:
    ptr8 = ptr32 = object


def viper(kernel: "T") -> "T":
    return kernel


def const(value: int) -> int:
    """MicroPython's compiler inlines `NAME = const(...)`, whatever `const` is bound to."""
    return value
