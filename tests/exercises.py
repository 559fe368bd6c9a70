"""Real recordings that every checkout has, and small models of them."""

from functools import cache

import pytest

from anywear import AnywearError, Recipe, load_demo, train
from anywear.recordings import write_native

DISTINCT = ("abduction", "pendulum", "upright_row")


@cache
def everything():
    try:
        return load_demo()
    except AnywearError as error:
        pytest.skip(str(error))


def label_of(recording):
    return next(recording.spans())[0]


def of(*people, labels=DISTINCT, position="right_wrist"):
    return [
        recording
        for recording in everything()
        if recording.person in people
        and label_of(recording) in labels
        and position in (None, recording.position)
    ]


@cache
def small_model(**choices):
    recipe = Recipe(**{"budget_bytes": 4000, "jobs": 1} | choices)
    return train(of("p2", "p3", "p4"), recipe, validate=False)


def data_folder(folder, recordings):
    for number, recording in enumerate(recordings):
        write_native(recording, folder / recording.person / f"take.{number}.csv")
    return folder
