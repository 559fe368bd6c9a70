"""The rate that a file's preamble or name states, as a rate or as an interval."""

import re
from collections import defaultdict
from collections.abc import Iterator

from anywear.recordings import limits
from anywear.recordings.sensors.units import unit_of
from anywear.recordings.tables.headers import quantity, sensor_in
from anywear.recordings.tables.vocabulary import words

_NUMBER = r"(?<![\d.,:])(?P<number>\d{1,3}(?:,\d{3})+(?!\d)|\d{1,9}(?:[.,]\d+)?)(?![\d:]|[.,]\d)"
_PER_SECOND = r"(?:samples?|readings|measurements|frames|rows)\s*(?:per|/|a|each)\s*s(?:ec\w*)?\b"
_HERTZ = rf"k?(?:hz|hertz|sps)\b|k?s(?:a|amples)?/s\b|{_PER_SECOND}"
_SECONDS = r"(?:[muµμn]|milli|micro|nano)?s(?:ecs?|econds?)?\b"
_OF_SAMPLES = r"sampl\w*|update|output|data|measurement|logging|log|recording|acquisition"
_RATE = rf"(?:{_OF_SAMPLES}) ?(?:rate|freq\w*)|\b(?:odr|fs|abtastrate|abtastfrequenz)\b"
_INTERVAL = (
    rf"\b(?:(?:{_OF_SAMPLES}) ?(?:interval|period)|sampl(?:e|ing) time|interval|time ?step|"
    r"dt|delta ?t|every|time between samples)"
)
# The unit may stand before the number, as in `rate (Hz): 50`, or after it.
_RATE_PATTERNS = [
    re.compile(rf"(?:{name})(?: (?:in|of|is|was))*\W*(?P<before>{unit})?\W*{_NUMBER} ?{after}")
    for name, unit, after in (
        (_RATE, _HERTZ, rf"(?P<after>{_HERTZ})?"),
        (_INTERVAL, _SECONDS, rf"(?P<after>{_SECONDS})?"),
        (rf"^\W*(?:rate|freq\w*?|period|{_PER_SECOND})", rf"{_HERTZ}|{_SECONDS}",
         rf"(?P<after>{_HERTZ}|{_SECONDS})?"),
    )
] + [
    re.compile(rf"(?P<before>){_NUMBER} ?(?P<after>{_HERTZ}|{_SECONDS} (?:per sample|interval))")
]  # fmt: skip
_NO_RATE = re.compile(r"cut.?off|pass\b|bandwidth|baud|epoch|[lh]pf|notch|cpu|clock|i2c|spi\b")
_OTHER_SENSOR = re.compile(
    r"\b(?:gps|gnss|baro|press|temp|therm|emg|ecg|eeg|ppg|heart|light|audio|mic\b|video|camera|"
    r"batt|altitude|humid|display|screen)"
)
_OF_ROWS = re.compile(r"output(?! ?data)|log|update")
_CLAUSES = re.compile(r"[;|]|,\s+(?=[^\W\d]+[^,]*[:=\d])")


def stated_rates(preamble: str, file_name: str, sensors: set[str]) -> list[float]:
    """The rates that are stated for rows which hold these sensors. Several are a contradiction."""
    found: dict[int, dict[float, None]] = defaultdict(dict)  # by how good the statement is
    for rank, named, rate in _statements(preamble):
        if limits.RATES[0] <= rate <= limits.RATES[1] and (not named or named & sensors):
            found[rank][round(rate, 6)] = None
    if found:
        return list(found[min(found)])
    name = re.search(r"(\d{1,6}(?:\.\d+)?) ?(k?)hz", file_name.lower())
    rate = float(name[1]) * (1000 if name[2] else 1) if name else 0
    return [rate] if limits.RATES[0] <= rate <= limits.RATES[1] else []


def _statements(preamble: str) -> Iterator[tuple[int, set[str], float]]:
    """A rank, the sensors that are meant (none for all), and the rate."""
    heading: set[str] = set()
    for line in preamble.split("\n"):
        if not re.search(r"\d", line):  # `[Magnetometer]` speaks for the lines below it
            heading = _sensors(line) if len(line.split()) < 4 else set()
            continue
        named = heading
        for clause in _CLAUSES.split(line[:300]):
            text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", clause).lower()
            named = _sensors(clause) or (named if named != {"other"} else heading)
            found = [(n, hit) for n, p in enumerate(_RATE_PATTERNS) if (hit := p.search(text))]
            if not found or _NO_RATE.search(text[: found[0][1].end()]):
                continue
            number, hit = found[0]
            value = float(re.sub(r",(?=\d{3}\b)", "", hit["number"]).replace(",", "."))
            unit = hit["after"] or hit["before"] or ""
            if interval := unit_of("time", unit.partition(" ")[0]):
                value = 1 / (value * interval.size) if value else 0
            elif number == 1 or "period" in hit[0]:
                continue  # an interval without its unit
            is_loose = number == len(_RATE_PATTERNS) - 1 and not named
            rank = 2 if is_loose else 0 if _OF_ROWS.match(hit[0]) else 1
            yield rank, named, value * (1000 if unit.startswith("k") else 1)


def _sensors(text: str) -> set[str]:
    named = {quantity(sensor_in([word])[0]) for word in words(text[:300])} - {""}
    return named or ({"other"} if _OTHER_SENSOR.search(text.lower().replace("_", " ")) else set())
