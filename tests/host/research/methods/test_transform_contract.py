"""What every transform claims, on generated and on real motion, on the host and on the board."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear.chain import field
from anywear.chain.frames import to_frames
from anywear.chain.modules import with_imports
from anywear.chain.transforms import (
    DISPLACEMENT,
    HEADING,
    INSTRUCTIONS_PER_CHANNEL,
    ROTATION,
    TRANSFORMS,
)
from anywear.recognisers.cost import PICO_INSTRUCTIONS_PER_SECOND
from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import on_axes
from anywear.research.methods import channels
from anywear.research.methods.estimators import find_estimator
from anywear.research.methods.signals import Signals
from anywear.research.methods.usvd import u_svd
from anywear_core.units import ACCEL_PER_MS2, GYRO_PER_RADS, LIMIT, MAG_PER_UT, ONE
from tests.cortex_m import cortex_m
from tests.limb import Limb

LENGTH, STARTS = 125, np.array([40, 170])
MOUNTING = Rotation.from_rotvec([1.9, -0.8, 1.1])
OFFSET = np.array([0.02, 0.1, 0.0])

each_transform = pytest.mark.parametrize(
    "transform", [each.on(9) for each in TRANSFORMS.values()], ids=TRANSFORMS
)


@pytest.fixture(scope="module", params=["generated", "real"])
def worn(request, dataset):
    """One motion, as worn properly (under None) and as changed in each way."""
    if request.param == "generated":
        return {
            None: Limb().recording(),
            ROTATION: Limb().recording(mounting=MOUNTING),
            HEADING: Limb(heading=2.0).recording(),
            DISPLACEMENT: Limb().recording(offset=OFFSET),
        }
    (walk,) = load(dataset("dsads") / "data/a09/p2", ReadOptions(positions=("right_leg",)))
    walk = walk.rows(slice(300))
    return {
        None: walk,
        ROTATION: field.rotated(walk, MOUNTING),
        HEADING: field.turned(walk, 1.7),
        DISPLACEMENT: field.displaced(walk, OFFSET),
    }


def on_host(transform, recording):
    if not channels.has_formula(transform):
        return channels.by_kernel(transform, to_frames(recording), STARTS, LENGTH)
    signals = find_estimator("non-iterative").oriented(Signals.of(recording))
    return channels.by_formula(transform, signals.cut(STARTS, LENGTH))


def on_device(transform, recording):
    frames = to_frames(on_axes(recording, transform.axes), transform.estimator)
    found = channels.kernel_output(transform, frames, STARTS, LENGTH).swapaxes(0, 1)
    return dict(zip(channels.names(transform), found.astype(float), strict=True))


def gap(these, those):
    """The largest relative difference in any one quantity."""
    gaps = []
    for quantity in {(name[0], "angle" in name) for name in these}:
        names = [name for name in these if (name[0], "angle" in name) == quantity]
        a, b = (np.array([each[name] for name in names]) for each in (these, those))
        gaps.append(np.abs(a - b).mean() / np.abs(a).mean())
    return max(gaps)


@each_transform
@pytest.mark.parametrize("change", [ROTATION, HEADING, DISPLACEMENT])
@pytest.mark.parametrize("run", [on_host, on_device])
def test_invariant_exactly_where_claimed(transform, change, run, worn):
    found = gap(run(transform, worn[None]), run(transform, worn[change]))
    if change in transform.invariant:
        is_exact = run is on_host and channels.has_formula(transform)
        # Rounding shows most in the angles between second differences of a few counts.
        rounding = 0.25 if transform.name in ("heuristic-6", "heuristic") else 0.03
        assert found < (1e-5 if is_exact else rounding)
    elif change in transform.nearly:
        raw = TRANSFORMS["raw"].on(9)
        assert found < 0.75 * gap(run(raw, worn[None]), run(raw, worn[change]))
    else:
        assert found > 1e-3


def test_raw_claims_nothing_and_fails_everything(worn):
    raw = TRANSFORMS["raw"].on(9)
    assert not raw.invariant + raw.nearly
    for change in (ROTATION, HEADING, DISPLACEMENT):
        assert gap(on_host(raw, worn[None]), on_host(raw, worn[change])) > 0.04


@each_transform
def test_u_svd_removes_the_order_of_units(transform, worn):
    others = [Limb(seed, hertz=0.4 * seed).recording() for seed in (1, 3)]
    units = [on_host(transform, unit) for unit in (worn[None], *others)]
    swapped = [units[index] for index in (2, 0, 1)]
    assert gap(units[0], swapped[0]) > 0.04
    assert max(map(gap, u_svd(units), u_svd(swapped))) < 1e-5


FORMULAS = {
    f"{each.name} on {axes}": each.on(axes)
    for each in filter(channels.has_formula, TRANSFORMS.values())
    for axes in ((3, 6, 9) if each.any_axes else (9,))
}


@pytest.mark.parametrize("transform", FORMULAS.values(), ids=FORMULAS)
def test_kernel_follows_formula(transform, worn):
    frames = to_frames(on_axes(worn[None], transform.axes), transform.estimator)
    signals = channels.signals_of(frames)
    if transform.oriented:
        signals = find_estimator("non-iterative").oriented(signals)
    expected = channels.by_formula(transform, signals.cut(STARTS, LENGTH))
    counts = {"a": ACCEL_PER_MS2, "p": ACCEL_PER_MS2, "g": GYRO_PER_RADS, "m": MAG_PER_UT, "q": ONE}
    found = {
        name: values / (4096 if "angle" in name else counts[name[0]])
        for name, values in on_device(transform, worn[None]).items()
    }
    assert gap(expected, found) < 0.02


ON_BOARD = """
import bench, array
from anywear_core.engine import core_module
from anywear_core.tables import ints
transform = core_module({module!r})
window, out = ints(13 * 125), ints(125 * transform.CHANNEL_COUNT)
with open({file!r}, "rb") as file:
    file.readinto(window)
bench.restart()
transform.apply(window, 125, out, (1 << transform.CHANNEL_COUNT) - 1, ints(32))
print(bench.instructions())
with open("out", "wb") as file:
    file.write(out)
"""


def test_cortex_m0_gives_the_hosts_integers_in_real_time():
    calm = to_frames(Limb().recording(), "compass")[:LENGTH]
    wild = calm.copy()  # full scale in every direction, where 32 bits would overflow first
    wild[:, [*range(6), 10, 11, 12]] = np.random.default_rng(0).choice([-LIMIT, LIMIT], (LENGTH, 9))
    windows = {"calm": calm, "wild": wild}
    modules = with_imports(["engine", *(each.module for each in TRANSFORMS.values())])
    with cortex_m("m0") as board:
        board.install(f"anywear_core.{name}" for name in modules)
        board.put({name: frames.astype("<i4").tobytes() for name, frames in windows.items()})
        for transform in (each.on(9) for each in TRANSFORMS.values()):
            board.reset()
            for file, frames in windows.items():
                instructions = int(board.run(ON_BOARD.format(module=transform.module, file=file)))
                expected = channels.kernel_output(transform, frames, np.array([0]), LENGTH)
                found = np.frombuffer(board.get("out"), "<i4")
                assert (found == expected.ravel()).all(), (transform.name, file)
                if each := INSTRUCTIONS_PER_CHANNEL.get(transform.module):
                    assert instructions == pytest.approx(each * expected.size, rel=0.25)
                # A window is due every 2.5 s. Take at most a fifth of that.
                assert instructions < 0.5 * PICO_INSTRUCTIONS_PER_SECOND, transform.name
