"""Turns samples from the sensor's axes to the model's. Loaded only if a mounting is stored."""

from anywear_core.native import ptr32, viper
from anywear_core.units import LIMIT


@viper
def turn(samples: ptr32, count: int, rotation: ptr32) -> None:
    """`rotation` is 3 × 3 in Q14. Its rows are unit vectors, so each sum stays below 2³⁰."""
    for vector in range(3 * count):
        at = 3 * vector
        x = samples[at]
        y = samples[at + 1]
        z = samples[at + 2]
        for axis in range(3):
            row = 3 * axis
            value = (rotation[row] * x + rotation[row + 1] * y + rotation[row + 2] * z + 8192) >> 14
            if value > LIMIT:
                value = LIMIT
            if value < -LIMIT:
                value = -LIMIT
            samples[at + axis] = value
