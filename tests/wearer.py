"""Scenes stitched from one person's real recordings, and a few that are made up."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.spatial.transform import Rotation

from anywear import ReadOptions, Recipe, Recording, load, train
from anywear.board.virtual import in_turn
from anywear.chain.field import rotated
from tests.public_data import unpacked

PERSON = "p2"
POSTURES = ("walking", "sitting", "standing", "lying_on_back", "lying_on_right_side")


@cache
def recordings(position="right_leg", people=(PERSON,)):
    found = load(unpacked("dsads"), ReadOptions(people=people, positions=(position,)))
    return [replace(each, mag=None) for each in found]


def doing(label, seconds, position="right_leg", strapped=0):
    """`strapped` numbers the ways round in which the board is worn."""
    whole = next(each for each in recordings(position) if next(each.spans())[0] == label)
    part = whole.rows(slice(500, 500 + round(25 * seconds)))
    return rotated(part, Rotation.random(None, np.random.default_rng(strapped)))


def scene(*acts, position="right_leg"):
    """Each act is a label and its seconds, and perhaps another way of strapping."""
    return in_turn([doing(label, seconds, position, *way) for label, seconds, *way in acts])


def said(windows, field, start, end):
    """What the windows that lie wholly between these seconds say."""
    return {getattr(each, field) for each in windows if start <= each.start and each.end <= end}


def on_a_table(seconds, rate=25):
    rng, count = np.random.default_rng(0), round(seconds * rate)
    accel, gyro = rng.normal([1, 2, 9.5], 0.03, (count, 3)), rng.normal(0.01, 0.003, (count, 3))
    return Recording(np.arange(count) / rate, accel, gyro)


def squats(count, period=2.2, rest_seconds=6, rate=25):
    """The board sinks half a metre and tips by 40°, a little differently each time."""
    rng, time = np.random.default_rng(count), np.arange(round(count * period * rate)) / rate
    cycles = time / period + 0.08 * np.sin(2 * np.pi * time / time[-1] * 2)
    depth = np.pad((1 - np.cos(2 * np.pi * cycles)) / 2, round(rest_seconds * rate))
    lift = 9.81 - 0.5 * np.gradient(np.gradient(depth)) * rate**2
    tilt = np.radians(40) * depth
    accel = np.column_stack([lift * np.sin(tilt), 0 * tilt, lift * np.cos(tilt)])
    gyro = np.outer(np.gradient(tilt) * rate, [0, -1, 0])
    noise = rng.normal(0, 1, (2, len(depth), 3))
    return Recording(np.arange(len(depth)) / rate, accel + 0.1 * noise[0], gyro + 0.02 * noise[1])


def lessons(people=("p1", "p3", "p5")):
    everything = recordings(people=people)
    return [each.rows(slice(0, 1500)) for each in everything if next(each.spans())[0] in POSTURES]


def recipe(**choices):
    return Recipe(same_wearing=True, classifier="lda", budget_bytes=4000, jobs=1, **choices)


@cache
def model_of_postures(**choices):
    return train(lessons(), recipe(**choices), validate=False)
