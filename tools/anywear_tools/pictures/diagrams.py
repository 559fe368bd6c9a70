"""Diagrams, drawn from the product's own facts where it has them."""

import importlib
import re
import tomllib
from pathlib import Path

from anywear.board.install.presets import PRESETS
from anywear_tools.pictures import svg
from anywear_tools.pictures.svg import box, line, picture, text

_PLACES = (  # name, where the board sits on the figure, and what it tells there
    (
        "Chest or waist",
        (150, 112),
        "Activities and steps",
        "Upright (sitting or standing), or lying",
    ),
    ("Wrist", (213, 186), "Hand work, repetitions and steps; stairs poorly", "No posture"),
    (
        "Thigh or trouser pocket",
        (173, 235),
        "Activities and steps: the best place",
        "Standing, or resting (sitting or lying)",
    ),
    (
        "Shank or ankle",
        (178, 330),
        "Activities and steps",
        "Upright (sitting or standing), or legs up",
    ),
)


def layers(pyproject: Path) -> str:
    """From the contract that import-linter holds, and each package's first line."""
    contract = tomllib.loads(pyproject.read_text(encoding="utf-8"))["tool"]["importlinter"]
    rows = [re.findall(r"\w+", layer) for layer in contract["contracts"][0]["layers"]]
    names = [[name for name in row if name != "old_paths"] for row in rows]
    parts, top = [], 12
    for row in names:
        parts.append(box(44, top, 804, 8 + 24 * len(row), svg.TINT))
        for name in row:
            said = str(importlib.import_module(f"anywear.{name}").__doc__).replace("`", "")
            parts += [text(56, top + 21, name, bold=True)]
            parts += [text(160, top + 21, re.split(r"\.\s|\.$", said)[0], svg.FAINT)]
            top += 24
        top += 13
    parts.append(line(f"M22 16V{top - 8}m-6 -10l6 10l6 -10", svg.BLUE, 2))
    return picture(860, top + 8, "The host's layers. Imports run downwards.", parts)


def wiring() -> str:
    pico = PRESETS["pico"]
    wires = (
        ("3V3 (OUT)", "VCC or VIN", svg.RED),
        ("GND", "GND", svg.INK),
        (f"GP{pico.sda}", "SDA", svg.BLUE),
        (f"GP{pico.scl}", "SCL", svg.ORANGE),
    )
    parts = [box(14, 14, 190, 200, svg.TINT), box(376, 14, 190, 200, svg.TINT)]
    parts += [text(109, 42, "Raspberry Pi Pico", anchor="middle", bold=True)]
    parts += [text(471, 42, "Sensor breakout", anchor="middle", bold=True)]
    for y, (ours, theirs, colour) in zip(range(76, 200, 38), wires, strict=True):
        parts += [line(f"M204 {y}H376", colour, 4), text(192, y + 5, ours, anchor="end")]
        parts.append(text(388, y + 5, theirs))
    return picture(580, 228, "Four wires from a Pico to a sensor", parts)


def places() -> str:
    limbs = "M128 84L100 140L84 200M172 84L200 140L216 200"
    limbs += "M136 180L124 275L122 356M164 180L176 275L178 356"
    parts = [line("M150 40v1", svg.LINE, 46), line("M150 98V168", svg.LINE, 54)]
    parts.append(line(limbs, svg.LINE, 21))
    for top, (name, (x, y), tells, posture) in zip(range(44, 360, 86), _PLACES, strict=True):
        parts += [line(f"M{x} {y}L290 {top + 14}H302", svg.BLUE)]
        parts += [box(x - 9, y - 9, 18, 18, svg.BLUE, "#fff"), text(312, top, name, bold=True)]
        parts += [text(312, top + 20, tells, svg.FAINT), text(312, top + 40, posture, svg.FAINT)]
    return picture(680, 382, "Where to wear the board, and what it tells there", parts)
