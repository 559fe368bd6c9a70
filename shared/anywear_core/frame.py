"""A frame: the chain's 13 ints for one instant, 25 times a second. Acceleration comes first."""

FRAME_RATE = 3  # angular rate
FRAME_QUATERNION = 6  # Q15, from sensor to Earth
FRAME_MAG = 10
FRAME_INTS = 13
