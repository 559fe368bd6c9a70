"""What a column's name says that it holds."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from anywear.recordings.sensors.units import quantity_of, unit_of
from anywear.recordings.tables.vocabulary import KINDS, SENSORS, words

NATIVE_NAMES = ("time", "ax", "ay", "az", "gx", "gy", "gz", "mx", "my", "mz", "label")

# Short names, which count only straight before an axis: ax, gFx, AsX, Bx.
_INITIALS = {
    **dict.fromkeys(("a", "ac", "gf"), "accel"),
    **dict.fromkeys(("g", "gy", "gr", "w", "ω", "as"), "gyro"),
    **dict.fromkeys(("m", "mg", "b", "h"), "mag"),
    "la": "linear",
}
# By role, the best name first.
_TEXT_NAMES = {
    "label": "label labels activitylabel activityname activity class classlabel classname "
    "gesture exercise annotation gt groundtruth action activityid act tag target",
    "person": "person personid subject subjectid participant participantid user userid "
    "volunteer volunteerid wearer patient patientid athlete proband subj subjid testsubject "
    "subjectno subjectnumber participantno username personname subjectname sujeto sujet",
    "device": "devicename deviceid device sensorid imuid",
    "kind": "sensor sensortype sensorname sensorcode sensorkind datatype typeid "
    "type kind stream name",
    "take": "take file filename recording recordingid",
}
_BRACKETS = re.compile(r"\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_TYPED = re.compile(r"(?:[%\s]|^)(?:u?int|float|double|long|short)\d*\((.+)\)")  # %float(AccelX)
_BOUNDARIES = re.compile(r"[\s_/,.:-]+|(?<=[a-z])(?=[A-Z])|(?<=[XYZ])(?=[a-z])")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Meaning:
    """`role` is axis, time, date, counter, emg, label, person, device, kind, take, or ""."""

    role: str = ""
    sensor: str = ""  # accel, linear, gravity, gyro or mag; "" where the name does not say
    axis: str = ""  # x, y or z, or a digit
    unit: str = ""  # as spelled
    rest: str = ""  # words that mean nothing to us, such as a body position
    rank: float = 0  # among columns of one role, the lowest is preferred


@lru_cache(maxsize=4096)
def meaning(name: str) -> Meaning:
    name = name[:_LONGEST_NAME].strip(" \t\"'#%/*\u00a0")
    name = typed[1] if (typed := _TYPED.search(name)) else name
    unit = ""
    for bracketed in _BRACKETS.findall(name):
        inside = bracketed[1:-1].strip().removeprefix("in ")
        if quantity_of(inside):
            name, unit = name.replace(bracketed, " "), inside
        elif re.fullmatch(r"(?:\W|deg ?)?[CFK]", inside):  # T is a temperature here
            return Meaning()
        elif not re.fullmatch(r"[xyzXYZ0-3]", inside) and not sensor_in(words(inside))[0]:
            name = name.replace(bracketed, " ")
    if not unit:
        for boundary in _BOUNDARIES.finditer(name):
            suffix = name[boundary.end() :]
            if quantity_of(suffix) and _fits(found := _plain(name[: boundary.start()]), suffix):
                return _with_unit(found, suffix)
    return _with_unit(_plain(name), unit)


def unit_in(name: str) -> str:
    """The unit in a column's name, even if the rest means nothing to us."""
    inside = (bracketed[1:-1].strip() for bracketed in _BRACKETS.findall(name[:_LONGEST_NAME]))
    return next(filter(quantity_of, inside), meaning(name).unit)


def sensor_in(found: list[str]) -> tuple[str, int]:
    """The sensor that some words name, and its rank among sensors of that kind."""
    kinds = {KINDS.get(word) for word in found}
    sensor = next((sensor for sensor in SENSORS if sensor in kinds), "")
    if sensor in ("accel", "") and "linear" in kinds and "total" not in kinds:
        sensor = "linear" if sensor or {"lin", "linear"} & set(found) else ""
    return sensor, 2 * ("second_best" in kinds) - ("total" in kinds)


def sensor_of(kind: str) -> Meaning:
    """What a cell such as `GYRO` says of its row's x, y and z."""
    return meaning(f"{kind} x")


def names_sensors(cells: list[str]) -> bool:
    """A and G are an accelerometer and a gyroscope, but A and B may be any two things."""
    named = {cell.strip().lower() for cell in cells if sensor_of(cell).sensor}
    return "g" in named or any(len(name) > 1 for name in named)


def quantity(sensor: str) -> str:
    return "accel" if sensor in ("linear", "gravity") else sensor


def _fits(found: Meaning, unit: str) -> bool:
    if found.role == "axis":
        return bool(unit_of(quantity(found.sensor), unit)) if found.sensor else len(unit) > 1
    return found.role in ("time", "counter") and bool(unit_of("time", unit))


def _with_unit(found: Meaning, unit: str) -> Meaning:
    measures = quantity_of(unit) if unit else None
    if found.role == "counter" and measures == "time":
        return replace(found, role="time", unit=unit, rank=found.rank + 2)
    if found.role == "axis" and measures in SENSORS:
        if not found.sensor and (found.rest or unit.lower() in ("deg", "rad")):
            # Under a name in another language, only some units are sure signs of a sensor.
            telling = re.search(r"/|s\^?-|^g$|^[uµμ]T$", unit)
            return replace(found, sensor=measures, unit=unit) if telling else Meaning()
        if not found.sensor:
            found = replace(found, sensor=measures)
        elif found.sensor == "gyro" and measures == "accel":  # "Gx (g)" is a g-force
            found = replace(found, sensor="accel", rank=found.rank + 1)
    return replace(found, unit=unit or found.unit)


def _plain(name: str) -> Meaning:
    joined = re.sub(r"[\W_]", "", name.lower())
    for role, names in _TEXT_NAMES.items():
        if joined in names.split():
            return Meaning(role, rank=names.split().index(joined))
    if channel := re.fullmatch(r"emg(?:ch|channel)?([0-9]{1,3})", joined):
        return Meaning("emg", rank=int(channel[1]))
    if numbered := re.fullmatch(r"(?:v|val|values?)([0-3])", joined):  # as Android has them
        return Meaning("axis", axis=numbered[1], rank=3)
    found = words("t" if joined == "t0" else name)  # a batch's start
    if any(KINDS.get(word) == "derived" for word in found):
        return Meaning()
    return _axis(found, joined) or _time(found, joined) or Meaning()


def _axis(found: list[str], joined: str) -> Meaning | None:
    sensor, rank = sensor_in(found)
    if not sensor:
        found, sensor = _spelled_out(found, joined)
    axes = [word for word in found if KINDS.get(word) == "axis"]
    if not axes and sensor and found[-1:] in (["0"], ["1"], ["2"], ["3"]):
        found, axes = found[:-1], found[-1:]
    if len(axes) != 1:
        return None
    rest = [word for word in found if word not in KINDS]
    unit = next((word for word in rest if sensor and unit_of(quantity(sensor), word)), "")
    if not sensor:
        rest += [word for word in found if word in ("rotation", "rate", "field")]
    return Meaning("axis", sensor, axes[0], unit, "_".join(w for w in rest if w != unit), rank)


def _spelled_out(found: list[str], joined: str) -> tuple[list[str], str]:
    """Take a short name such as `ax` or `a_x` out of the words."""
    if joined[-1:] in ("x", "y", "z") and joined[:-1] in _INITIALS:
        return [joined[-1]], _INITIALS[joined[:-1]]
    for at, word in enumerate(found):
        if word[-1] in "xyz" and word[:-1] in ("a", "g", "m", "w"):
            return [*found[:at], word[-1], *found[at + 1 :]], _INITIALS[word[:-1]]
        if word in _INITIALS and found[at + 1 : at + 2] in (["x"], ["y"], ["z"]):
            return found[:at] + found[at + 1 :], _INITIALS[word]
    return found, ""


def _time(found: list[str], joined: str) -> Meaning | None:
    kinds = {KINDS.get(word) for word in found}
    rest = [word for word in found if word not in KINDS and word != "t"]
    unit = next((w for w in rest if w not in ("h", "hour", "minute") and unit_of("time", w)), "")
    rest = [word for word in rest if word != unit]
    if kinds & {"time", "elapsed"} or (not rest and (unit or "t" in found)):
        role = "time"
    elif "date" in kinds:
        role = "date"
    elif "counter" in kinds or joined in ("n", "i"):
        role = "counter"
    else:
        return None
    # A clock that several files share is better than one that starts with each.
    rank = 4 * bool(rest) + ("elapsed" in kinds or not kinds & {"time", "date"})
    return Meaning(role, sensor_in(found)[0], "", unit, "_".join(rest), rank)
