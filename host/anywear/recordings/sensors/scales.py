"""Settles each sensor's unit: by the header where physics agrees, else by physics alone.

The bounds come from the public sets' recordings, between lying still and sprinting.
"""

import numpy as np

from anywear.recordings.sensors import physics, units
from anywear.recordings.sensors.constants import DEGREE, GRAVITY
from anywear.recordings.sensors.physics import is_whole
from anywear.recordings.sensors.units import Unit, how_to_give
from anywear.support.errors import AnywearError

_COUNTS_PER_G = [2**bits for bits in (6, 7, 8, 9, 11, 12, 13, 14)]  # 1024 passes for mg
_FASTEST_RAD_PER_S = 35  # 2000 °/s, where gyroscopes end
_STILL_RAD_PER_S = 0.15
_LONGEST_GESTURE_SECONDS = 13
_FIELD_SIZES = (  # of the Earth's field with a board's own offset, in each unit
    (units.TESLA, 1e-5, 3e-4),
    (units.MILLITESLA, 0.01, 0.12),
    (units.GAUSS, 0.12, 0.7),
    (units.NORMALISED, 0.7, 3),
    (units.MICROTESLA, 10, 200),
    (units.MILLIGAUSS, 200, 1000),
    (units.NANOTESLA, 15e3, 1e5),
)


class GravityMissing(AnywearError):
    """Acceleration that cannot be the total. Another column or file may have it."""


class ScaleUnclear(GravityMissing):
    """Something lasts in it, but is no gravity in any unit that we know."""


def accel_unit(
    values: np.ndarray, rate: float, stated: Unit | None, native: bool, notes: list[str]
) -> Unit:
    pull = physics.pull(values, rate)
    found = _by_gravity(pull, is_whole(values))
    expected = stated or (units.SI_ACCEL if native else None)
    one_g = GRAVITY / expected.size if expected else GRAVITY
    # Another unit overrules the expected one only if it fits well. A wrong range is said later.
    fits = found and (not pull.is_calm or 0.7 < pull.gravity * found.size / GRAVITY < 1.4)
    lasts = 0.4 <= pull.size / one_g <= (4 if fits else 6)
    is_off = pull.is_calm and pull.share > 0.6 and 0.12 < pull.gravity / one_g < 17 and not fits
    if expected and (pull.is_gravity(one_g) or pull.swings(one_g) or lasts or is_off):
        return expected
    is_brief = len(values) <= _LONGEST_GESTURE_SECONDS * rate
    # Up for half a gesture and down for half, gravity cancels; in a fall it is not felt at all.
    # But such things start or end at rest, which is at 1 g only if gravity is there.
    ends = np.array([pull.lengths[0, :3].mean(), pull.lengths[-1, -3:].mean()]) / one_g
    is_strong = 0.75 <= pull.weakest / one_g <= 6 and ends.max() > 0.3
    falls = len(values) <= 3 * rate and np.abs(ends - 1).min() < 0.1 and pull.share > 0.3
    if expected and is_brief and (is_strong or falls):
        notes.append("gravity barely shows; if it was removed, export the total acceleration")
        return expected
    if found and not stated:
        notes.append(f"acceleration is in {found.name}, inferred from the size of gravity")
        return found
    if found and stated and pull.share > 0.6:
        raise AnywearError(
            f"the header says that acceleration is in {stated.name}, but gravity measures "
            f"{pull.size:.3g}, as it would in {found.name}. If so, give "
            f"--accel-unit {units.as_option(found)}."
        )
    in_g = pull.size * (stated.size / GRAVITY if stated else 1)
    if pull.share < 0.4 or in_g < (0.1 if pull.share > 0.8 else 0.7):
        raise GravityMissing(f"it averages only {pull.size:.2g}")
    raise ScaleUnclear(
        f"the unit of acceleration is unclear: gravity measures {pull.gravity:.4g}. If that is "
        f"1 g, give --accel-unit {pull.gravity:.4g}/g; if gravity was removed, export the total."
    )


def measured_unit(values: np.ndarray, rate: float, notes: list[str]) -> Unit:
    """An analogue sensor's scale depends on its supply, so only gravity can give it."""
    pull = physics.pull(values, rate)
    if pull.share < 0.6:
        raise AnywearError(f"gravity does not show the scale here. {how_to_give('accel')}")
    per_g = float(np.median(pull.lengths))
    notes.append(f"1 g is taken to be {per_g:.4g}, from the size of gravity (--accel-unit)")
    return Unit(f"counts, {per_g:.4g} per g", GRAVITY / per_g)


def _by_gravity(pull: physics.Pull, whole: bool) -> Unit | None:
    # Nothing but gravity lasts at about 9.8, however hard the jolts; at about 1, much else does.
    if pull.is_gravity(GRAVITY) or pull.swings(GRAVITY) or 0.7 < pull.size / GRAVITY < 1.3:
        return units.SI_ACCEL
    if pull.is_gravity(1):
        return units.G
    counts = max(_COUNTS_PER_G, key=pull.near)
    if whole and pull.near(counts) > max(0.3, pull.near(1000)):
        return Unit(f"counts, {counts} per g", GRAVITY / counts)
    unlike_counts = pull.size < 1500 and (pull.share > 0.7 or pull.near(1000) > pull.near(2048))
    if pull.is_gravity(1000) and (unlike_counts or not whole):
        return units.MILLI_G
    return None


def gyro_unit(
    accel: np.ndarray,
    gyro: np.ndarray,
    rate: float,
    stated: Unit | None,
    native: bool,
    notes: list[str],
) -> Unit:
    turn = physics.turning(accel, gyro, rate)
    found = _by_turning(turn, is_whole(gyro))
    too_fast = turn.peak > _FASTEST_RAD_PER_S
    if stated:
        excess = stated.size / turn.ratio  # how far the gyroscope outruns gravity
        certain = turn.agreement > 0.6 and turn.tilt_rate > 0.05
        outruns = excess > 20 and (certain or turn.peak * stated.size > 2 * _FASTEST_RAD_PER_S)
        if outruns or (excess < 1 / 20 and certain):
            other = found and found is not stated and units.as_option(found)
            raise AnywearError(
                f"the header says that angular rate is in {stated.name}, but gravity turns "
                f"{'far slower' if outruns else 'far faster'} than that. "
                + (
                    f"If it is in {other}, give --gyro-unit {other}."
                    if other
                    else how_to_give("gyro")
                )
            )
        return stated
    if native and not too_fast and not (turn.ratio < 0.07 and turn.agreement > 0.4):
        if found is units.DEGREES:
            notes.append(
                "angular rate is read as rad/s, though gravity turns too little for that; "
                "if it is in °/s, give --gyro-unit deg/s"
            )
        return units.RADIANS
    if found is None:
        raise AnywearError(
            f"the unit of angular rate is unclear: it reaches {turn.peak:.4g}, and the turning of "
            f"gravity fits neither rad/s nor °/s. {how_to_give('gyro')}"
        )
    if not (native and found is units.RADIANS):
        by_size = turn.peak < _STILL_RAD_PER_S or not turn.ratio > 0
        notes.append(
            f"angular rate is in {found.name}, inferred from "
            + ("its size" if by_size else "the turning of gravity")
        )
    return found


def _by_turning(turn: physics.Turning, whole: bool) -> Unit | None:
    if turn.peak < _STILL_RAD_PER_S and not (turn.ratio < 0.07 and turn.agreement > 0.6):
        return units.RADIANS  # in °/s, noise alone is more
    shows = turn.tilting > 0.15 and turn.ratio > 0
    if turn.peak > _FASTEST_RAD_PER_S and not (shows and turn.ratio > 0.15):
        slowest = (0.25 if whole else 0.08) * DEGREE  # whole numbers may be a chip's counts
        in_counts = turn.peak > 4000 or (shows and turn.ratio < slowest) or (whole and not shows)
        return None if in_counts else units.DEGREES
    if not shows:
        return None
    if turn.ratio < 0.07:
        return None if whole and turn.ratio < 0.25 * DEGREE else units.DEGREES
    if turn.tilt_rate > 0.05:
        return units.RADIANS if turn.ratio < 12 else None
    return units.RADIANS if 0.25 < turn.ratio < 12 else None


def mag_unit(
    values: np.ndarray, stated: Unit | None, native: bool, notes: list[str]
) -> Unit | None:
    """None if the field fits no unit. The other sensors are enough, so that is no error."""
    size = float(np.median(np.linalg.norm(physics.sampled(values), axis=1)))
    if expected := stated or (units.MICROTESLA if native else None):
        if not 10 <= size * expected.size <= 1000:
            notes.append(
                f"the magnetic field is {size * expected.size:.3g} µT, where the Earth's is 25 to "
                "65; if its unit is another, give --mag-unit"
            )
        return expected
    for unit, low, high in _FIELD_SIZES:
        if low <= size < high:
            notes.append(f"the magnetic field is in {unit.name}, inferred from its size")
            return unit
    notes.append(f"the magnetometer is left out: {size:.3g} fits no unit (give --mag-unit)")
    return None
