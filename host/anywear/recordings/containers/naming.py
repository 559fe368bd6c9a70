"""What the names of folders and files say about people and labels.

The rule is DATA/PERSON/LABEL. Names that clearly say otherwise are believed, as `--layout` is.
"""

import re
from collections.abc import Collection
from dataclasses import replace

from anywear.recordings.containers.folders import Take
from anywear.recordings.findings import Finding
from anywear.recordings.tables.vocabulary import activity_in
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

_PART_OF_SET = re.compile(
    r"(?:split[ _-])?(?:train(?:ing)?|test(?:ing)?|val(?:id|idation)?|dev|eval|holdout)"
    r"(?:[ _-]?(?:set|data|split))?"
    r"|(?:mon|tues|wednes|thurs|fri|satur|sun)day|morning|afternoon|evening|(?:in|out)doors?"
    r"|(?:raw|(?:pre)?processed|clean(?:ed)?|filtered|original|augmented)(?:[ _-]?data)?"
    r"|(?:session|day|trial|take|rep|rec|recording|batch|fold|part|set|week|exp"
    r"|sample|data|file|log|test|capture)[ _-]?\d+"
    r"|\d{4}[-_]\d\d[-_]\d\d.*",
    re.IGNORECASE,
)
_POSITION = re.compile(
    r"(?:smart)?(?:phone|watch)|(?:(?:left|right)[ _-]?)?"
    r"(?:wrist|ankle|thigh|waist|chest|hip|pocket|shank|torso|trunk|arm|leg|hand|foot)",
    re.IGNORECASE,
)
_AGAIN = re.compile(r"\(\d+\)|copy|left|right|again|new|old", re.IGNORECASE)
# S01 may be a session or a set as well as a subject, so it is not among these.
_PERSON = re.compile(
    r"(?<![a-z])(?:(?P<word>sub(?:j|ject)?|participant|person|user|volunteer|patient|proband)"
    r"[ _-]?|p)\d+",
    re.IGNORECASE,
)
_ROLES = {"label": "labels", "take": "parts of the set", "position": "places on the body"}
_FIELDS = {
    "person": r"(?:[spu]|sub[a-z]*|user|person|participant)[ _-]\d+|[^\W_]+?",
    "label": r"[^./]+?",
    "position": r"[^\W_]+",
    "take": r"[^\W_]+",
}
_BETWEEN = r"(?:[\s._-]+|(?<=\d)(?=[^\W\d])|(?-i:(?<=[a-z])(?=[A-Z])))"
_LAST_TAKE = r"(?:[\s._-]*(?:take|trial|rep|(?<![^\W_])v)?[\s._(-]*\d[^/]*|[\s._-]+copy[^/]*)?"


def person_in(name: str) -> str:
    """What `Ann`, `ann (2)`, `ann_day2` and `ann_wrist` share, as `p1` and `P01` do."""
    parts = re.split(r"(?<=[^\W_])[\s_-]+", name)
    for at in range(1, len(parts)):
        rest = "_".join(parts[at:])
        if any(kind.fullmatch(rest) for kind in (_PART_OF_SET, _POSITION, _AGAIN)):
            return _plain("_".join(parts[:at]))
    return _plain("_".join(parts))


def are_takes(names: Collection[str]) -> bool:
    """Whether the names only count recordings, as `rec1` and `rec2` do."""
    return all(_PART_OF_SET.fullmatch(name) for name in names)


def are_people(names: Collection[str]) -> bool:
    return _role_of(set(names)) is None


def named(takes: list[Take], layout: str | None) -> tuple[list[Take], list[Finding]]:
    """The takes with their people, and with labels and positions where folders give those."""
    if layout:
        pattern = _pattern(layout)
        return [t if t.is_extra else _by_pattern(t, pattern, layout) for t in takes], []
    findings: list[Finding] = []
    return _by_file_names(_by_folders(takes, findings), findings), findings


def _role_of(names: set[str]) -> str | None:
    """What folders that stand side by side are, if they are clearly no people."""
    if {name.lower() for name in names} == {"left", "right"}:  # beside `up`, they are gestures
        return "position"
    counts = {
        "label": sum(bool(activity_in(name)) for name in names),
        "take": sum(bool(_PART_OF_SET.fullmatch(name)) for name in names),
        "position": sum(bool(_POSITION.fullmatch(name)) for name in names),
    }
    return next((role for role, count in counts.items() if count >= max(2, len(names) / 2)), None)


def _by_folders(takes: list[Take], findings: list[Finding]) -> list[Take]:
    paths = [take.folders for take in takes if not take.is_extra]
    deep = [path for path in paths if len(path) > 1]  # loose files have no say
    levels = range(1, max(map(len, deep), default=0))
    names = {level: {path[level] for path in deep if len(path) > level} for level in levels}
    roles = {level: _role_of(names[level]) for level in levels}
    free = [level for level in levels if not roles[level]]
    # The person is the first folder in which the paths differ, or else the last.
    ends = (n for n in free if len(names[n]) > 1 or any(len(path) <= n + 1 for path in deep))
    person = next(ends, free[-1] if free else 0)
    for level, role in roles.items():
        if role == "label" and level < person and not all(map(_PERSON.fullmatch, names[person])):
            person = 0  # walking/a/, walking/b/: people, or only takes?
        if role == "label" or (role and (level < person or not person)):
            shown = ", ".join(map(quoted, sorted(names[level])[:3]))
            message = f"folders such as {shown} are taken for {_ROLES[role]}, not people"
            if role == "label" and not person:
                message += ". If the names in them are people's, give --layout label/person"
            else:
                message += " (--layout)"
            findings.append(Finding("layout", "note", message))
    found = []
    for take in takes:
        take = replace(take, person=(take.folders[: person + 1] or ("",))[-1])
        for level, folder in enumerate(take.folders):
            role = roles.get(level)
            if role == "position":
                take = replace(take, position=folder)
            elif role:
                take = replace(take, group=f"{take.group}.{folder}")
            if role == "label" and activity_in(take.name) in (None, activity_in(folder)):
                take = replace(take, label=folder)
        found.append(take)
    return found


def _by_file_names(takes: list[Take], findings: list[Finding]) -> list[Take]:
    """`subject1_walk.csv`, `circle/subject1.csv`, and `ann/ann_walk.csv`."""
    own = [take for take in takes if not take.is_extra]
    folders = {take.person for take in own}
    hits = [_PERSON.search(take.name) for take in own]
    people = {_plain(hit[0]) for hit in hits if hit}
    rests = {_rest(hit) for hit in hits if hit}
    # p1 and p2 may be poses, unless something else names the label.
    is_clear = all(hit["word"] for hit in hits if hit) or len(rests - {""}) > 1
    is_clear |= all(take.label for take in own)
    is_clear &= not all(map(_PERSON.fullmatch, folders))
    if len(people) > 1 and is_clear and sum(map(bool, hits)) >= 0.8 * len(own):
        message = f"the files' names give the people, such as {quoted(min(people))} (--layout)"
        findings.append(Finding("layout", "note", message))
        return [_with_person(take) for take in takes]
    hits = [_own_folder(take) for take in own]
    if len(folders) > 1 and all(hit and _rest(hit) for hit in hits):
        return [
            replace(take, label=take.label or _rest(hit)) if (hit := _own_folder(take)) else take
            for take in takes
        ]
    return takes


def _own_folder(take: Take) -> re.Match[str] | None:
    return re.search(rf"(?<![^\W_]){re.escape(take.person)}(?![^\W_])", take.name, re.IGNORECASE)


def _with_person(take: Take) -> Take:
    if not (hit := _PERSON.search(take.name)):
        return take
    label = take.label or _rest(hit) or take.folders[-1]
    group = take.group + f".{take.person}" * (len(take.folders) > 1)
    return replace(take, person=_plain(hit[0]), label=label, group=group)


def _plain(person: str) -> str:
    """`Subject_01` and `subject1` are one person."""
    return re.sub(r"[ _-]*0*(?=\d+$)", "", person.lower(), count=1)


def _rest(hit: re.Match[str]) -> str:
    """The label that a name holds beside the person, if any."""
    rest = (hit.string[: hit.start()] + hit.string[hit.end() :]).strip(" ._-").split(".")[0]
    is_label = re.search(r"[^\W\d_]", rest) and not _PART_OF_SET.fullmatch(rest)
    return rest if is_label and not rest.startswith("@") else ""


def _pattern(layout: str) -> re.Pattern[str]:
    parts = [re.split(r"[._-]", part) for part in layout.strip("/").lower().split("/")]
    fields = [field for part in parts for field in part]
    if not set(fields) <= set(_FIELDS) or any(fields.count(f) > 1 for f in set(fields) - {"take"}):
        raise AnywearError(
            f"--layout {quoted(layout)} is unknown. Join person, label, position and take with / "
            "and _, as in label/person or person_label."
        )

    def group(field: str, text: str) -> str:
        return text if field == "take" else f"(?P<{field}>{text})"

    def spelt(part: list[str]) -> str:
        if len(part) == 1:
            return group(part[0], "[^/]+?")
        *named, last = part
        pieces = [group(field, _FIELDS[field]) for field in (named if last == "take" else part)]
        return _BETWEEN.join(pieces) + _LAST_TAKE * (last == "take")

    return re.compile("(?:^|/)" + "/".join(map(spelt, parts)) + r"(?:\.[^/]*)?$", re.IGNORECASE)


def _by_pattern(take: Take, pattern: re.Pattern[str], layout: str) -> Take:
    folders = take.folders or take.files[0].path.resolve().parent.parts
    if not (found := pattern.search("/".join([*folders, take.name]))):
        return replace(take, misfit=f"its path does not fit --layout {layout}. Rename or move it.")
    said = found.groupdict()
    person = said.get("person") or (take.folders or ("",))[0]
    group = "".join(f".{f}" for f in take.folders[1:] if f not in (person, said.get("position")))
    label, position = said.get("label", ""), said.get("position", "")
    return replace(take, person=person, label=label, position=position, group=group)
