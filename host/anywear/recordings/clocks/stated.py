"""The rate that a file's preamble or name states, as a rate or as an interval."""

import re
from collections import defaultdict
from collections.abc import Iterator

from anywear.recordings import limits
from anywear.recordings.sensors.units import unit_of
from anywear.recordings.tables.headers import quantity, sensor_in
from anywear.recordings.tables.vocabulary import words

_NUMBER = (
    r"(?<![\d.])(?<!\d[,:/])(?P<inverse>1/)?"
    r"(?P<number>\d{1,3}(?:,\d{3})+(?!\d)|\d{1,9}(?:[.,]\d+)?(?:e[-+]?\d\d?)?)(?![\d:]|[.,/]\d)"
)
_PER_SECOND = r"(?:samples?|readings|measurements|frames|rows)\s*(?:per|/|a|each)\s*s(?:ec\w*)?\b"
_HERTZ = rf"k?(?:hz|hertz|sps|fps)\b|k?s(?:a|amples)?/s\b|{_PER_SECOND}"
_SECONDS = r"(?:[muµμn]|milli|micro|nano)?s(?:ecs?|econds?)?\b"
_OF_SAMPLES = r"sampl\w*|update|output|data|measurement|logging|log|recording|acquisition|frame"
_RATE = rf"(?:{_OF_SAMPLES}) ?(?:rate|freq\w*)|\b(?:odr|fs|sr|abtast(?:rate|frequenz))\b|采样率"
_INTERVAL = (
    rf"\b(?:(?:{_OF_SAMPLES}) ?(?:interval|period)|sampl(?:e|ing) time|interval|time ?step|"
    r"dt|ts|delta ?t|every|time between samples|(?:sample|row|line) per|abtast(?:intervall|zeit))"
)
# The unit may stand before the number, as in `rate (Hz): 50`, or after it.
_RATE_PATTERNS = [
    re.compile(rf"(?:{name})(?: (?:in|of|is|was))*\W*(?P<before>{unit})?\W*{_NUMBER} ?{after}")
    for name, unit, after in (
        (_RATE, _HERTZ, rf"(?P<after>{_HERTZ}|{_SECONDS})?"),
        (_INTERVAL, _SECONDS, rf"(?P<after>{_SECONDS})?"),
        (rf"^\W*(?:rate|freq\w*?|period|sampling|hz|{_PER_SECOND})", rf"{_HERTZ}|{_SECONDS}",
         rf"(?P<after>{_HERTZ}|{_SECONDS})?"),
    )
] + [
    re.compile(rf"(?P<before>){_NUMBER} ?(?P<after>{_HERTZ}|{_SECONDS} (?:per sample|interval))")
]  # fmt: skip
_NO_RATE = re.compile(
    r"cut.?off|pass\b|filter\b|bandwidth|baud|epoch|[lh]pf|notch|mains|cpu|clock|i2c|spi\b|pwm|"
    r"connection|advertis|flush|metronome|cadence"
)
_OTHER_SENSOR = re.compile(
    r"\b(?:gps|gnss|baro|press|temp|therm|emg|ecg|eeg|ppg|heart|light|audio|mic\b|video|camera|"
    r"batt|altitude|humid|display|screen)"
)
_OF_ROWS = re.compile(r"output(?! ?data)|log|update")
# A statement ends at a mark, or where another name and number follow its own.
_CLAUSES = re.compile(
    r"[;|]|,\s+(?=\"?[^\W\d]+[^,]*[:=\d]|\d[\d.]* ?k?hz)|(?<=hz)\W+(?=[^\W\d][^,;]*\d)|"
    r"(?<=\d)\s+(?=[^\W\d]\w*=)",
    re.IGNORECASE,
)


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
        named, has_rate = heading, False
        for clause in _CLAUSES.split(line[:300]):
            text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", clause).lower()
            goes_on = named != {"other"} and not has_rate and not re.search(r"imu|motion", text)
            named = _sensors(clause) or (named if goes_on else heading)
            found = [(n, hit) for n, p in enumerate(_RATE_PATTERNS) if (hit := p.search(text))]
            has_rate = bool(found) or "rate" in text
            if not found or _NO_RATE.search(text[: found[0][1].end()]):
                continue
            number, hit = found[0]
            value = float(re.sub(r",(?=\d{3}\b)", "", hit["number"]).replace(",", "."))
            value = 1 / value if hit["inverse"] and value else value
            unit = hit["after"] or hit["before"] or ""
            if interval := unit_of("time", unit.partition(" ")[0]):
                value = 1 / (value * interval.size) if value else 0
            elif number == 1 or (not unit and re.search("period|^\\W*sampling\\W+\\d", hit[0])):
                continue  # an interval without its unit
            is_loose = number == len(_RATE_PATTERNS) - 1 and not named
            rank = 2 if is_loose else 0 if _OF_ROWS.match(hit[0]) and not _sensors(clause) else 1
            yield rank, named, value * (1000 if unit.startswith("k") else 1)


def _sensors(text: str) -> set[str]:
    named = {quantity(sensor_in([word])[0]) for word in words(text[:300])} - {""}
    return named or ({"other"} if _OTHER_SENSOR.search(text.lower().replace("_", " ")) else set())
