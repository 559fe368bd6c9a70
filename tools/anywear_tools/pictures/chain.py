"""One real movement, with the sensor worn two ways, through the board's own kernels."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial.transform import Rotation

from anywear import Recipe, load_demo, predict, train
from anywear.chain.field import rotated
from anywear.chain.frames import FRAME_SECONDS, to_frames
from anywear.chain.transforms import find_transform
from anywear.research.methods import channels
from anywear_tools.pictures import svg

_FIRST, _LENGTH = 186, 125  # frames of the fourth window
_WAYS = {"Worn one way": (0, 0, 0), "Worn another": (1.9, -0.8, 1.1)}


def draw(path: Path) -> None:
    everyone = load_demo()
    model = train([r for r in everyone if r.person != "p1"], Recipe(classifier="lda"), False)
    worn = next(r for r in everyone if r.person == "p1" and "upright_row" in r.take)
    figure = Figure((9, 3.5), 90, layout="constrained")
    rows = figure.subplots(2, 3, width_ratios=[3, 3, 1.4], sharex="col", sharey="col")
    time = np.arange(_LENGTH) * FRAME_SECONDS
    for (name, turn), (raw, level, said) in zip(_WAYS.items(), rows, strict=True):
        recording = rotated(worn, Rotation.from_rotvec(turn))
        frames = to_frames(recording)
        axes = channels.signals_of(frames[_FIRST : _FIRST + _LENGTH]).accel[0]
        levelled = channels.by_kernel(
            find_transform("levelled"), frames, np.array([_FIRST]), _LENGTH
        )
        for values, axis, colour in zip(axes, "xyz", (svg.BLUE, svg.ORANGE, svg.PINK), strict=True):
            raw.plot(time, values, color=colour, label=axis)
        for axis, colour in (("up", svg.GREEN), ("forward", svg.RED), ("lateral", svg.FAINT)):
            level.plot(time, levelled[f"a_{axis}"][0], color=colour, label=axis)
        result = predict(model, recording)[3]
        said.text(0.5, 0.5, result.label, ha="center", va="center", size=13)
        said.axis("off")
        raw.set_ylabel(f"{name}\nm/s²")
        for each in (raw, level):
            each.spines[["top", "right"]].set_visible(False)
    for each, title in zip(
        rows[0], ("What the sensor reads", "Levelled", "The result"), strict=True
    ):
        each.set_title(title, size=11, weight="bold")
    for each in rows[1][:2]:
        each.xaxis.set_major_formatter("{x:g} s")
        each.legend(ncols=3, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.18))
    figure.savefig(path)
