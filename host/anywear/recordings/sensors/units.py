"""Units as people spell them, and their sizes in ours."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from anywear.recordings.sensors.constants import DEGREE, GRAVITY, TYPICAL_FIELD
from anywear.support.errors import AnywearError


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in s, m/s², rad/s or µT


SECOND, MILLISECOND = Unit("s", 1.0), Unit("ms", 1e-3)
MICROSECOND, NANOSECOND = Unit("µs", 1e-6), Unit("ns", 1e-9)
SI_ACCEL, G, MILLI_G = Unit("m/s²", 1.0), Unit("g", GRAVITY), Unit("mg", GRAVITY / 1000)
RADIANS, DEGREES = Unit("rad/s", 1.0), Unit("°/s", DEGREE)
MILLIDEGREES = Unit("m°/s", DEGREE / 1000)
MICROTESLA, GAUSS, MILLIGAUSS = Unit("µT", 1.0), Unit("gauss", 100.0), Unit("milligauss", 0.1)
NANOTESLA, MILLITESLA, TESLA = Unit("nT", 1e-3), Unit("mT", 1e3), Unit("T", 1e6)
NORMALISED = Unit("multiples of the local field", TYPICAL_FIELD)

# "?" stands for any sign outside ASCII, so that °, µ and ² survive a wrong code page.
_S = r"s(?:ecs?|econds?)?"
_PER_S = rf"(?:(?:/|per|p)?{_S}|{_S}-1)"
_PER_S2 = rf"(?:(?:/|per|p)?{_S}(?:\??2|\?|/?s|q|quared)|{_S}-2)"
_DEG = r"(?:deg(?:rees?)?|grad|d|o|\?)"
_SPELLINGS = {
    "time": {
        rf"{_S}|sek": SECOND,
        rf"m{_S}|millis?(?:{_S})?": MILLISECOND,
        rf"[u?]{_S}|micros?(?:{_S})?": MICROSECOND,
        rf"n{_S}|nanos?(?:{_S})?": NANOSECOND,
        r"min(?:ute)?s?": Unit("min", 60.0),
        r"h|hours?": Unit("h", 3600.0),
    },
    "accel": {
        rf"m(?:eters?|etres?)?{_PER_S2}": SI_ACCEL,
        r"g'?s?|gn|gforce": G,
        r"mg|milli-?g": MILLI_G,
        rf"cm{_PER_S2}|gal": Unit("cm/s²", 0.01),
        rf"mm{_PER_S2}": Unit("mm/s²", 0.001),
        rf"ft{_PER_S2}": Unit("ft/s²", 0.3048),
    },
    "gyro": {
        rf"rad(?:ians?)?{_PER_S}|r/s|rad": RADIANS,
        rf"{_DEG}{_PER_S}|deg": DEGREES,
        rf"m(?:illi)?{_DEG}{_PER_S}": MILLIDEGREES,
        rf"mrad{_PER_S}": Unit("mrad/s", 1e-3),
        r"rpm": Unit("rpm", math.tau / 60),
        rf"rev{_PER_S}": Unit("rev/s", math.tau),
    },
    "mag": {
        r"(?:[u?]|micro)t(?:eslas?)?": MICROTESLA,
        r"n(?:ano)?t(?:eslas?)?": NANOTESLA,
        r"m(?:illi)?t(?:eslas?)?": MILLITESLA,
        r"t|teslas?": TESLA,
        r"g|ga|gs|gauss": GAUSS,
        r"m(?:illi)?(?:g|ga|gauss)": MILLIGAUSS,
        r"a\.?u\.?|normali[sz]ed|localflux": NORMALISED,
    },
}
_EXAMPLES = {
    "time": "s, ms, us or ns",
    "accel": "m/s2, g, mg, or counts per g as in 16384/g",
    "gyro": "rad/s, deg/s, mdeg/s, or counts per deg/s as in 131/dps",
    "mag": "uT, nT, mT, gauss, mgauss or normalised",
}


@lru_cache(maxsize=4096)
def unit_of(quantity: str, text: str) -> Unit | None:
    """The unit of time, accel, gyro or mag that `text` spells."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    plain = re.sub(r"[^\x00-\x7f]+", "?", re.sub(r"[\s^*·⋅()\[\]{}_]", "", plain))
    spellings = _SPELLINGS[quantity].items()
    return next((unit for pattern, unit in spellings if re.fullmatch(pattern, plain)), None)


def quantity_of(text: str) -> str | None:
    return next((quantity for quantity in _SPELLINGS if unit_of(quantity, text)), None)


def given_unit(quantity: str, text: str | None) -> Unit | None:
    """The unit in an option, which may also be in counts: `16384/g`."""
    if text is None:
        return None
    if unit := unit_of(quantity, text):
        return unit
    counts = re.fullmatch(r"(\d{1,12}(?:\.\d+)?(?:e[-+]\d\d)?) ?/(.+)", text.strip())
    if counts and float(counts[1]) and (unit := unit_of(quantity, counts[2])):
        return Unit(f"counts, {counts[1]} per {unit.name}", unit.size / float(counts[1]))
    raise AnywearError(f"--{quantity}-unit {text} is unknown. Give {_EXAMPLES[quantity]}.")


def as_option(unit: Unit) -> str:
    """A unit of acceleration or angular rate as `given_unit` takes it."""
    spelt = {SI_ACCEL: "m/s2", G: "g", MILLI_G: "mg", RADIANS: "rad/s", DEGREES: "deg/s"}
    return spelt.get(unit) or f"{GRAVITY / unit.size:.5g}/g"


def how_to_give(quantity: str) -> str:
    return f"Give --{quantity}-unit: {_EXAMPLES[quantity]}."
