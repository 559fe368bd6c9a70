"""The catalogue of single-unit transforms: each is a floating-point formula and a board kernel."""

from dataclasses import dataclass, replace

from anywear.support.errors import AnywearError
from anywear.support.names import named
from anywear_core.engine import core_module

ROTATION = "rotation"  # the unit is worn any way round
HEADING = "heading"  # the wearer faces any direction
DISPLACEMENT = "displacement"  # the unit slides along a rigid limb
UNIT_ORDER = "unit order"  # simultaneous units are interchanged


@dataclass(frozen=True)
class Transform:
    name: str
    module: str  # the kernel in `anywear_core`; its formula has the same last name
    summary: str
    invariant: tuple[str, ...] = ()
    nearly: tuple[str, ...] = ()  # invariant only as far as an approximation holds
    axes: int = 6  # those in use
    any_axes: bool = False  # it treats every sensor alike, so it takes 3, 6 or 9 axes
    oriented: bool = False  # it reads an orientation estimate
    windowed: bool = False  # it finds its axes in each window

    @property
    def estimator(self) -> str:
        """The board's estimator. Only a transform that needs north pays for the compass."""
        return "compass" if self.oriented and self.axes == 9 else "orientation"

    @property
    def channel_count(self) -> int:
        """The kernel's leading channels that carry a signal with these axes."""
        count: int = core_module(self.module).CHANNEL_COUNT
        return count * self.axes // 9 if self.any_axes else count

    def on(self, available: int) -> "Transform":
        """The transform for a unit that offers 3, 6 or 9 axes."""
        if self.any_axes:
            return replace(self, axes=available)
        if self.axes > available:
            missing = "a gyroscope" if available == 3 else "a magnetometer"
            instead = "levelled-accel" if available == 3 else "levelled"
            raise AnywearError(
                f"The method {self.name} needs {self.axes} axes, and {missing} is missing. "
                f"Use {instead}, or another that `anywear methods` lists for {available} axes."
            )
        return self


_ANY_WAY = (ROTATION, HEADING)

TRANSFORMS = {
    transform.name: transform
    for transform in (
        Transform("levelled", "transforms.levelled",
                  "The default: along up, forward and lateral", _ANY_WAY,
                  oriented=True, windowed=True),
        Transform("levelled-accel", "transforms.levelled_accel",
                  "The default without a gyroscope", _ANY_WAY, axes=3, windowed=True),
        Transform("raw", "transforms.raw", "The sensor's own axes", any_axes=True),
        Transform("norm", "transforms.norm", "Each sensor's magnitude", _ANY_WAY, any_axes=True),
        Transform("heuristic-3", "transforms.heuristic3",
                  "Lengths of vectors and of their differences", (ROTATION,), any_axes=True),
        Transform("heuristic-6", "transforms.heuristic6",
                  "Those, and angles from one to the next", (ROTATION,), any_axes=True),
        Transform("heuristic", "transforms.heuristic",
                  "Those, and angles between rotation axes", (ROTATION,), any_axes=True),
        Transform("svd", "transforms.svd",
                  "Along the window's principal axes", (ROTATION,), any_axes=True, windowed=True),
        Transform("gravity", "transforms.gravity",
                  "Along and across the mean acceleration", (ROTATION,),
                  any_axes=True, windowed=True),
        Transform("earth", "transforms.earth",
                  "Along east, north and up", (ROTATION,), axes=9, oriented=True),
        Transform("earth-diff", "transforms.earth_diff",
                  "That, and differential quaternions", (ROTATION,), axes=9, oriented=True),
        Transform("wm", "transforms.wm", "ωm: angular rate and field", (DISPLACEMENT,), axes=9),
        Transform("wmp", "transforms.wmp",
                  "ωmp: and acceleration along the change of ω", (), (DISPLACEMENT,), axes=9),
        Transform("wmpq", "transforms.wmpq",
                  "ωmpq: and the orientation", (), (DISPLACEMENT,), axes=9, oriented=True),
        Transform("wma", "transforms.wma", "ωmã: ωm and low-passed acceleration", axes=9),
        Transform("wm-earth", "transforms.wm_earth", "(ωm)ᴱ: ωm along east, north and up",
                  (ROTATION,), (DISPLACEMENT,), axes=9, oriented=True),
        Transform("wmp-earth-diff", "transforms.wmp_earth_diff",
                  "(ωmp)ᴱ and differential quaternions",
                  (ROTATION,), (DISPLACEMENT,), axes=9, oriented=True),
    )
}  # fmt: skip

# Cortex-M0 instructions a frame and channel, for the kernels that take far more than a copy does.
_COSTLY = {"norm": 1400, "heuristic-3": 2200, "heuristic-6": 4400, "heuristic": 6200, "svd": 1600,
           "gravity": 800}  # fmt: skip
INSTRUCTIONS_PER_CHANNEL = {TRANSFORMS[name].module: count for name, count in _COSTLY.items()}

_ALIASES = {"heuristic-9": "heuristic", "heuristic9": "heuristic", "default": "levelled"}


def find_transform(name: str) -> Transform:
    if name.lower().replace("_", "-") in ("u-svd", "usvd"):
        raise AnywearError(
            "u-svd mixes the signals of several units, so no single board can run it. Use "
            "`anywear compare --units u-svd`, or flash one model to every board and let "
            "`anywear stream` fuse their decisions."
        )
    return named(TRANSFORMS, _ALIASES.get(name, name), "method")


def deployable_transform(name: str, axes: int | None = None) -> Transform:
    """A transform for the board. One that takes any sensors uses `axes`, by default six."""
    transform = find_transform(name)
    return transform if axes is None else transform.on(axes)
