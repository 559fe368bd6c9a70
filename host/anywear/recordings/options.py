"""What a user can tell the readers, where a file does not say."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class ReadOptions:
    """Every field is optional. Units and signs do not apply to the published data sets."""

    rate: float | None = None  # Hz; for files without a usable time column
    time_unit: str | None = None  # s, ms, us or ns
    accel_unit: str | None = None  # m/s2, g, mg, or counts per g such as "16384/g"
    gyro_unit: str | None = None  # rad/s, deg/s, mdeg/s, or counts per unit such as "131/dps"
    mag_unit: str | None = None  # uT, nT, mT, gauss, mgauss or normalised
    accel_sign: int | None = None  # -1 where a unit at rest reads -1 g along "up", as on iOS
    columns: tuple[str, ...] = ()  # the file's columns in order, by native names; "-" skips one
    date_order: str | None = None  # dmy or mdy
    encoding: str | None = None
    label: str | None = None  # for rows of a file that has no labels of its own
    label_file: Path | None = None  # time spans: start, end, label
    positions: tuple[str, ...] = ()  # keep these body positions only
    people: tuple[str, ...] = ()  # keep these people only
    accel_zero: tuple[float, ...] = ()  # the reading at zero g: one for all axes, or one for each
    gyro_zero: tuple[float, ...] = ()  # likewise, at rest
    sensor_codes: str | None = None  # what a column's codes stand for, as in "0=acc,1=gyro"
    layout: str | None = None  # what the names of folders and files say, as in "label/person"
    skip_unusable: bool = False  # go on without a folder's files that cannot be read
    stay_inside: bool = False  # follow no link that leads out of the folder

    def wants(self, person: str | None = None, position: str | None = None) -> bool:
        """Whether the filters let this person and position through. None is "not known yet"."""
        return _among(person, self.people) and _among(position, self.positions)


def _among(name: str | None, wanted: tuple[str, ...]) -> bool:
    return name is None or not wanted or _plain(name) in map(_plain, wanted)


def _plain(name: str) -> str:
    return name.strip().casefold().replace(" ", "_").replace("-", "_")
