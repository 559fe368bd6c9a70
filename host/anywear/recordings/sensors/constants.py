"""Sizes that turn other people's units into ours."""

import math

GRAVITY = 9.80665  # m/s² in one g
DEGREE = math.pi / 180  # rad
TYPICAL_FIELD = 50.0  # µT; stands for 1 where a magnetometer is normalised to the local field
