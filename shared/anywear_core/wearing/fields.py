"""The array of ints that the wearing's modules share. It starts with what a result says."""

WORN_AT = 0  # an index of PLACES
POSTURE = 1  # of POSTURES
STEPS = 2
REPETITIONS = 3
IN_SET = 4  # repetitions in the set that is under way; 0 once it is over
MOTIONLESS = 5  # 1 if nothing moved beyond the sensor's noise
SUMMARY_INTS = 6

THIGH, SHANK, TRUNK, ARM = 1, 2, 3, 4
STANDING, RESTING, UPRIGHT, LYING = 1, 2, 3, 4

# The latest span.
TILT = 6  # the Q15 direction of its mean acceleration
SPREAD = 9  # of the acceleration
STRIDE = 10  # Q4 frames for two steps
GAIT = 11  # Q7 log-odds that it shows walking, running or stairs
LEVEL = 12  # and that it shows level walking
PLACE_SCORES = 13  # Q7 log-scores of the four places, were it level walking
IS_STEPPING = 17
IS_REFERENCE = 18  # 1 if the wearing has learnt from it

# The wearing.
UP = 19  # the Q15 direction of the mean acceleration in level walking
WALKS = 22  # spans that it rests on, as far as they are remembered

HINT = 23  # Q7 log-odds of gait, by the label of the last window
IS_REGULAR = 24  # 1 if each stride is like the last

# The rest are the modules' own: follower from 25, gait 28, steps 34, place 44, repetitions 49.
STATE_INTS = 54
