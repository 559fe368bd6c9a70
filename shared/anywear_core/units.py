"""The integer units of the chain. A sample is nine ints: ax ay az gx gy gz mx my mz.

Every value lies within ±LIMIT. A sensor that is absent, or not to be trusted, reads 0, 0, 0.
"""

ACCEL_PER_MS2 = 200  # ±16.7 g
GYRO_PER_RADS = 800  # ±2,346 °/s
MAG_PER_UT = 32  # ±1,024 µT
LIMIT = 32767
SAMPLE_INTS = 9

ONE = 1 << 15  # Q15: quaternions, unit vectors and probabilities
ROUND = 1 << 14  # added to a product with one of those, before it is shifted back
RIGHT_ANGLE = 51472  # Q15 radians
WHOLE = 256  # Q8: shares, scores and logarithms
BYTE_ZERO = 128  # a signed value is stored in a byte as this much more
GRAVITY = 1961
GRAVITY_MS2 = 9.80665
