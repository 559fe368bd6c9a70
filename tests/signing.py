"""Sign recordings and models for tests."""

from functools import cache

from anywear import Recipe, train
from anywear.recordings import load
from anywear_tools.bench.signs import made_up_signs
from tests import public_data


def model_of(recordings, **recipe):
    return train(recordings, Recipe(recogniser="signs", **recipe), validate=False)


def label_of(recording):
    return next(recording.spans())[0]


@cache
def made_up_model():
    """Four signs on three channels at 200 Hz."""
    return model_of(made_up_signs(4, 5, 3, 200))


def made_up_strangers(repetitions=1):
    return made_up_signs(4, repetitions, 3, 200, seed=1)


@cache
def italian_signs():
    return load(public_data.unpacked("lis_myo"))
